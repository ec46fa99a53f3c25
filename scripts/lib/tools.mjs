import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { run } from './processes.mjs';
import { findOnPath, isExecutable } from './programs.mjs';
import { withProgress } from './terminal.mjs';

export const BROWSER = 'chromium-headless-shell';

// By Debian package, the commands that show it is there. Chromium's headless shell is lighter than the whole browser.
const COMMANDS = {
  [BROWSER]: [BROWSER, 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
  cargo: ['cargo'],
  composer: ['composer'],
  diffutils: ['diff3'],
  'g++': ['g++', 'clang++'],
  git: ['git'],
  'git-lfs': ['git-lfs'],
  'golang-go': ['go'],
  make: ['make'],
  mercurial: ['hg'],
  'openssh-client': ['ssh-keygen'],
  python3: ['python3'],
  'python3-poetry': ['poetry'],
  'ruby-bundler': ['bundle'],
  subversion: ['svn'],
};

const MACOS_BROWSERS = ['Chromium', 'Google Chrome', 'Microsoft Edge'];

/** This machine lacks something that cannot be installed for it. The message says what, and how to get it. */
export class Unavailable extends Error {}

/** Where macOS may keep an application's executable. */
export function inApplications(application, executable, home = homedir()) {
  return ['/', home].map((top) => join(top, 'Applications', `${application}.app`, 'Contents/MacOS', executable));
}

export function findTool(name) {
  if (name !== BROWSER) return findOnPath(...COMMANDS[name]);
  const named = process.env.CONFLICT_SLIDES_CHROMIUM;
  if (named && !isExecutable(named))
    throw new Error(`CONFLICT_SLIDES_CHROMIUM names ${named}, which is not a program.`);
  return (
    named || findOnPath(...COMMANDS[name]) || MACOS_BROWSERS.flatMap((it) => inApplications(it, it)).find(isExecutable)
  );
}

/** Installs the missing ones of these Debian packages when run as root on Debian. Returns those that stay missing. */
export async function installTools(...names) {
  const missing = names.filter((name) => !findTool(name));
  const canInstall = process.getuid?.() === 0 && existsSync('/etc/debian_version') && findOnPath('apt-get');
  if (missing.length === 0 || !canInstall) return missing;
  await withProgress(`Installing ${missing.join(', ')} (apt-get)`, async () => {
    const options = { env: { DEBIAN_FRONTEND: 'noninteractive' } };
    await run('apt-get', ['update'], options);
    await run('apt-get', ['install', '--yes', '--no-install-recommends', ...missing], options);
  });
  return [];
}

/** The same, for tools without which nothing can go on. */
export async function ensureTools(...names) {
  const missing = await installTools(...names);
  if (missing.length === 0) return;
  const list = missing.map((name) => (name === BROWSER ? 'Chromium or Chrome' : name)).join(', ');
  throw new Unavailable(`Not found on PATH: ${list}. Install and run this again.`);
}
