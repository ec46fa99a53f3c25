import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './cleanup.mjs';
import { run } from './processes.mjs';
import { cacheFolder } from './project.mjs';
import { withProgress } from './terminal.mjs';

const VERSIONS = { yarn: '1.22.22', '@yarnpkg/cli-dist': '4.18.1', pnpm: '10.34.10' };
const folder = () => join(cacheFolder(), `package-managers-${Object.values(VERSIONS).join('-')}`);

/** The scripts that start Yarn 1, Yarn 4 and pnpm, once `ensurePackageManagers` has run. */
export function packageManagerScripts() {
  const script = (path) => join(folder(), 'node_modules', path);
  return {
    yarn1: script('yarn/bin/yarn.js'),
    yarn4: script('@yarnpkg/cli-dist/bin/yarn.js'),
    pnpm: script('pnpm/bin/pnpm.cjs'),
  };
}

/** Installs them into the cache unless they are there. The two Yarns would fight over one name in node_modules/.bin. */
export async function ensurePackageManagers() {
  if (existsSync(folder())) return;
  const cwd = temporaryFolder('unfinished', cacheFolder());
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ private: true, dependencies: VERSIONS }));
  await withProgress('Installing Yarn and pnpm', () =>
    run('npm', ['install', '--ignore-scripts', '--no-bin-links', '--no-audit'], { cwd }),
  );
  if (!existsSync(folder())) renameSync(cwd, folder());
}
