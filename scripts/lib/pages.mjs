// The Markdown that goes into the package: the extension's page, its changelog and the manual.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { root } from './project.mjs';

const LINK = /(!?)\[([^\]]*)\]\((?!\w+:|#)([^)\s]+)\)/g;
const CONTENTS = /^\| For users \|.*\n(\|.*\n)+/m;

const read = (path) => readFileSync(join(root, path), 'utf8');

/** The web address of a file of the project, if package.json's `repository` is on GitHub or GitLab. */
function webAddress(repository, path, isPicture) {
  const url = (repository?.url ?? repository ?? '').replace(/^(?=[\w.-]+\/[\w.-]+$)/, 'github:');
  const [, host, project] = /(?:^|[/@])(github|gitlab)(?:\.com[/:]|:)(.+?)(?:\.git)?\/?$/.exec(url) ?? [];
  const view = `${host === 'gitlab' ? '-/' : ''}${isPicture ? 'raw' : 'blob'}`;
  return host && `https://${host}.com/${project}/${view}/HEAD/${path}`;
}

/** A page of the project, in which each link to a file that is not `packed` leads to the web, or else is plain text. */
function relinked(page, repository, packed = []) {
  return read(page).replace(LINK, (link, picture, title, target) => {
    const path = posix.join(posix.dirname(page), target);
    if (packed.includes(path.replace(/#.*/, ''))) return link;
    const address = webAddress(repository, path, picture);
    if (address) return `${picture}[${title}](${address})`;
    return picture ? '' : title;
  });
}

/** What VS Code shows in the Extensions view, by file name. It shows pictures and follows links there only on the web. */
export function extensionPages(repository) {
  return {
    'README.md': relinked('media/extension-page.md', repository),
    'CHANGELOG.md': relinked('CHANGELOG.md', repository),
  };
}

/** The files of the manual, by name: those of docs/, and the README's table of them as `index.md`. */
export function manualFiles(repository) {
  const names = readdirSync(join(root, 'docs'), { recursive: true }).map((name) => name.replaceAll(sep, '/'));
  const paths = names.map((name) => `docs/${name}`).filter((path) => statSync(join(root, path)).isFile());
  const [table] = CONTENTS.exec(read('README.md')) ?? [];
  if (!table) throw new Error('The manual takes its contents from the table "For users", which README.md lacks.');
  const files = {
    'index.md': `# Conflict Slides manual\n\n${table.replace('For users', 'Page').replaceAll('](docs/', '](')}`,
  };
  for (const path of paths) {
    // VS Code's preview has no button to go back.
    const back = `[Contents](${posix.relative(posix.dirname(path), 'docs/index.md')})\n\n`;
    const content = path.endsWith('.md') ? back + relinked(path, repository, paths) : readFileSync(join(root, path));
    files[posix.relative('docs', path)] = content;
  }
  return files;
}
