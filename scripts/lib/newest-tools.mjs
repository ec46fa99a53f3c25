import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { remove, temporaryFolder } from './cleanup.mjs';
import { run } from './processes.mjs';
import { findOnPath } from './programs.mjs';
import { cacheFolder } from './project.mjs';
import { withProgress } from './terminal.mjs';

/** The oldest versions that count as current. */
const WANTED = { jj: '0.46', git: '2.55', hg: '7.2' };
const PROGRAMS = ['jujutsu', 'git', 'mercurial', 'mercurial-common'];
const LIBRARIES = ['libc6', 'libgcc-s1', 'libatomic1', 'libmimalloc3', 'zlib1g', 'libpcre2-8-0'];

/** The version of each wanted tool on a PATH, or undefined if one is missing or too old. */
async function currentVersions(PATH) {
  const versions = [];
  for (const [tool, wanted] of Object.entries(WANTED)) {
    const output = await run(tool, ['--version'], { env: { PATH } }).catch(() => '');
    const version = /\d+(\.\d+)+/.exec(output)?.[0];
    if (!version || version.localeCompare(wanted, 'en', { numeric: true }) < 0) return undefined;
    versions.push(`${tool} ${version}`);
  }
  return versions.join(', ');
}

/** A source line for Debian's unstable suite, with the address and keyring that this machine uses for its own. */
async function unstableSource() {
  const filter = ['Origin: Debian', 'Label: Debian', 'Identifier: Packages'];
  const targets = await run('apt-get', ['indextargets', '--format', '$(REPO_URI) $(SOURCESENTRY)', ...filter]);
  const [, address, sources] = /^(\S+) (.+):\d+$/m.exec(targets) ?? [];
  if (!address) throw new Error('apt knows no Debian archive. Run `apt-get update`, and then this again.');
  const keyring = /signed-by[:=] *(\/[^\s\]]+)/i.exec(readFileSync(sources, 'utf8'))?.[1];
  return `deb ${keyring ? `[signed-by=${keyring}] ` : ''}${address} unstable main\n`;
}

/** Downloads and unpacks the packages. apt gets lists and a cache of its own, so the system does not change. */
async function unpackInto(folder) {
  const cwd = temporaryFolder('apt');
  for (const name of ['lists/partial', 'parts']) mkdirSync(join(cwd, name), { recursive: true });
  writeFileSync(join(cwd, 'sources.list'), await unstableSource());
  const folders = {
    'Etc::sourcelist': 'sources.list',
    'Etc::sourceparts': 'parts',
    'State::lists': 'lists',
    Cache: '',
  };
  const flags = Object.entries(folders).flatMap(([name, path]) => ['-o', `Dir::${name}=${join(cwd, path)}`]);
  await run('apt-get', [...flags, '--error-on=any', 'update'], { cwd });
  await run('apt-get', [...flags, 'download', ...PROGRAMS, ...LIBRARIES], { cwd });
  for (const name of readdirSync(cwd).filter((name) => name.endsWith('.deb'))) {
    await run('dpkg-deb', ['--extract', name, folder], { cwd });
  }
}

/** Scripts in `bin` that start the tools. jj and git need a newer C library than the system's, and so its loader. */
function writeWrappers(folder, home) {
  const platform = readdirSync(join(folder, 'usr/lib')).find((name) => name.includes('-linux-'));
  const loader = readdirSync(join(folder, 'usr/lib', platform)).find((name) => name.startsWith('ld-linux'));
  const libraries = join(home, 'usr/lib', platform);
  const load = `exec '${libraries}/${loader}' --library-path '${libraries}'`;
  const git = `GIT_EXEC_PATH='${home}/usr/lib/git-core' GIT_TEMPLATE_DIR='${home}/usr/share/git-core/templates'`;
  const wrappers = {
    'bin/jj': `${load} '${home}/usr/bin/jj'`,
    'bin/git': `${git} ${load} '${home}/usr/bin/git'`,
    // git starts its own subcommands from here, some through links with names such as git-upload-pack.
    'usr/lib/git-core/git': `name=\${0##*/}; name=\${name#git}; exec '${home}/bin/git' \${name#-}`,
    // Its C modules are built for a newer Python than the system's.
    'bin/hg': `HGMODULEPOLICY=py PYTHONPATH='${home}/usr/lib/python3/dist-packages' exec python3 '${home}/usr/bin/hg'`,
  };
  mkdirSync(join(folder, 'bin'));
  for (const [path, command] of Object.entries(wrappers)) {
    remove(join(folder, path));
    writeFileSync(join(folder, path), `#!/bin/sh\n${command} "$@"\n`, { mode: 0o755 });
  }
}

/**
 * Finds current versions of jj, git and Mercurial on PATH, or else gets them from Debian's unstable suite into the
 * cache. Returns the `PATH` that has them, and their `versions` in words.
 */
export async function ensureNewestTools() {
  const home = join(cacheFolder(), `newest-tools-${process.arch}`);
  const cached = join(home, 'bin') + delimiter + process.env.PATH;
  for (const PATH of [process.env.PATH, cached]) {
    const versions = await currentVersions(PATH);
    if (versions) return { PATH, versions };
  }
  const wanted = Object.entries(WANTED).map((entry) => entry.join(' '));
  if (!existsSync('/etc/debian_version') || !findOnPath('apt-get')) {
    throw new Error(`Put ${wanted.join(', ')} or later on PATH, and run this again.`);
  }
  // The folder gets its name only when complete, so an interrupted download is never taken for a good one.
  const unfinished = temporaryFolder('unfinished', cacheFolder());
  await withProgress(`Downloading jj, git and Mercurial into ${home}`, () => unpackInto(unfinished));
  writeWrappers(unfinished, home);
  remove(home);
  renameSync(unfinished, home);
  const versions = await currentVersions(cached);
  if (!versions) throw new Error(`The tools in ${home}/bin do not start, or are older than ${wanted.join(', ')}.`);
  return { PATH: cached, versions };
}
