import { statSync } from 'node:fs';
import { join } from 'node:path';
import { buildExtension } from './bundle.mjs';
import { temporaryFolder } from './cleanup.mjs';
import { extensionPages } from './pages.mjs';
import { run } from './processes.mjs';
import { readJson, root, writeFiles } from './project.mjs';

const SIZE_LIMIT = 1_000_000;
const VSCE = join(root, 'node_modules/@vscode/vsce/vsce');

/** Packs an extension's folder as it is, and returns the path of the .vsix. */
export async function packFolder(
  folder,
  destination = temporaryFolder('vsix'),
  flags = ['--skip-license', '--no-rewrite-relative-links'],
) {
  const { name, version } = readJson(join(folder, 'package.json'));
  const vsix = join(destination, `${name}-${version}.vsix`);
  const always = ['--no-dependencies', '--allow-missing-repository', '--allow-star-activation'];
  await run(process.execPath, [VSCE, 'package', '--out', vsix, ...always, ...flags], {
    cwd: folder,
  });
  return vsix;
}

/** Builds and packs this extension, and returns the path of the .vsix. */
export async function packExtension(destination = temporaryFolder('vsix')) {
  await buildExtension();
  return packBuiltExtension(destination);
}

/** The same, from dist/ as it is. */
export async function packBuiltExtension(destination) {
  writeFiles(join(root, 'dist'), extensionPages(readJson(join(root, 'package.json')).repository));
  const pages = ['--readme-path=dist/README.md', '--changelog-path=dist/CHANGELOG.md'];
  const vsix = await packFolder(root, destination, pages);
  const { size } = statSync(vsix);
  if (size >= SIZE_LIMIT) throw new Error(`${vsix} has ${size} bytes. It must stay under ${SIZE_LIMIT}.`);
  return vsix;
}
