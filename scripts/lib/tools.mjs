import { existsSync } from 'node:fs';
import { findOnPath, isExecutable, run } from './processes.mjs';
import { withProgress } from './terminal.mjs';

export const BROWSER = 'chromium-headless-shell';

// By Debian package, the commands that show it is there. Chromium's headless shell is lighter than the whole browser.
const COMMANDS = {
  [BROWSER]: [BROWSER, 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
  diffutils: ['diff3'],
  'g++': ['g++', 'clang++'],
  git: ['git'],
  'git-lfs': ['git-lfs'],
  make: ['make'],
  mercurial: ['hg'],
  python3: ['python3'],
  subversion: ['svn'],
};

export function findTool(name) {
  const named = name === BROWSER && process.env.CONFLICT_SLIDES_CHROMIUM;
  if (!named) return findOnPath(...COMMANDS[name]);
  if (!isExecutable(named)) throw new Error(`CONFLICT_SLIDES_CHROMIUM names ${named}, which is not a program.`);
  return named;
}

/** Installs the missing ones of these Debian packages when run as root on Debian. Elsewhere it names them. */
export async function ensureTools(...names) {
  const missing = names.filter((name) => !findTool(name));
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version') || !findOnPath('apt-get')) {
    throw new Error(
      `Not found on PATH: ${missing.map((name) => COMMANDS[name][0]).join(', ')}. Install and run this again.\n` +
        `On Debian: sudo apt-get install ${missing.join(' ')}`,
    );
  }
  await withProgress(`Installing ${missing.join(', ')} (apt-get)`, async () => {
    const options = { env: { DEBIAN_FRONTEND: 'noninteractive' } };
    await run('apt-get', ['update'], options);
    await run('apt-get', ['install', '--yes', '--no-install-recommends', ...missing], options);
  });
}
