import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './cleanup.mjs';
import { run } from './processes.mjs';
import { cacheFolder } from './project.mjs';
import { withProgress } from './terminal.mjs';
import { ensureTools } from './tools.mjs';

const USUAL = { yarn: '1.22.22', '@yarnpkg/cli-dist': '4.18.1', pnpm: '10.34.10' };
// The package `bun` needs an install script, and only picks one of these.
const BUN = `@oven/bun-${process.platform}-${process.arch === 'arm64' ? 'aarch64' : 'x64-baseline'}`;
const FURTHER = { '@yarnpkg/cli-dist': '2.4.2', [BUN]: '1.4.4' };
const FROM_DEBIAN = ['cargo', 'golang-go', 'ruby-bundler', 'composer', 'python3-poetry', 'python3'];

const folderOf = (versions) => join(cacheFolder(), `package-managers-${Object.values(versions).join('-')}`);

/** The commands that start the package managers from npm, once they are installed. */
export function packageManagerCommands() {
  const path = (versions, file) => join(folderOf(versions), 'node_modules', file);
  return {
    yarn1: ['node', path(USUAL, 'yarn/bin/yarn.js')],
    yarn2: ['node', path(FURTHER, '@yarnpkg/cli-dist/bin/yarn.js')],
    yarn4: ['node', path(USUAL, '@yarnpkg/cli-dist/bin/yarn.js')],
    pnpm: ['node', path(USUAL, 'pnpm/bin/pnpm.cjs')],
    bun: [path(FURTHER, `${BUN}/bin/bun`)],
  };
}

/** Installs them into the cache unless they are there. The Yarns would fight over one name in node_modules/.bin. */
async function install(names, dependencies) {
  const folder = folderOf(dependencies);
  if (existsSync(folder)) return;
  const cwd = temporaryFolder('unfinished', cacheFolder());
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ private: true, dependencies }));
  await withProgress(`Installing ${names}`, () =>
    run('npm', ['install', '--ignore-scripts', '--no-bin-links', '--no-audit'], { cwd }),
  );
  if (!existsSync(folder)) renameSync(cwd, folder);
}

export function ensurePackageManagers() {
  return install('Yarn and pnpm', USUAL);
}

/** For the `newest` stage: also Yarn 2 and Bun, and those of other languages. */
export async function ensureAllPackageManagers() {
  await ensurePackageManagers();
  await install('Yarn 2 and Bun', FURTHER);
  await ensureTools(...FROM_DEBIAN);
}
