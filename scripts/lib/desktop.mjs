import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { findOnPath, isExecutable, WINDOWS } from './programs.mjs';
import { cacheFolder, readJson, root, usesOldestEditor } from './project.mjs';
import { inApplications, Unavailable } from './tools.mjs';

// From the `code` command, which starts the application and returns, to the application: Linux, Windows, macOS.
const FROM_COMMAND = ['../../code', '../../Code.exe', '../../../../MacOS/Code', '../../../../MacOS/Electron'];

/** Where VS Code's installers put its executable, the stable release before Insiders. */
function usualPlaces(platform, env, home) {
  if (platform === 'win32') {
    const parents = [env.LOCALAPPDATA && join(env.LOCALAPPDATA, 'Programs'), env.ProgramFiles].filter(Boolean);
    const names = ['Microsoft VS Code/Code.exe', 'Microsoft VS Code Insiders/Code - Insiders.exe'];
    return names.flatMap((name) => parents.map((parent) => join(parent, name)));
  }
  if (platform === 'darwin') {
    const names = [
      ['Visual Studio Code', 'Code'],
      ['Visual Studio Code', 'Electron'],
      ['Visual Studio Code - Insiders', 'Code - Insiders'],
      ['Visual Studio Code - Insiders', 'Electron'],
    ];
    return names.flatMap(([application, executable]) => inApplications(application, executable, home));
  }
  return ['/usr/share/code/code', '/snap/code/current/usr/share/code/code', '/opt/visual-studio-code/code'];
}

export const installedIn = (platform, env, home) => usualPlaces(platform, env, home).filter(isExecutable);

function installed() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return undefined;
  const command = findOnPath('code');
  const besideCommand = command ? FROM_COMMAND.map((path) => resolve(realpathSync(command), path)) : [];
  return besideCommand.find(isExecutable) ?? installedIn(process.platform, process.env, homedir())[0];
}

async function download() {
  const { downloadAndUnzipVSCode } = await import('@vscode/test-electron');
  const version = usesOldestEditor() ? readJson(join(root, 'package.json')).engines.vscode.slice(1) : 'stable';
  return downloadAndUnzipVSCode({ version, cachePath: join(cacheFolder(), 'desktop') });
}

/** The executable of desktop VS Code, or undefined where code-server is to be used. */
export async function findDesktop() {
  const choice = process.env.CONFLICT_SLIDES_EDITOR;
  if (choice === 'code-server') return undefined;
  if (choice === 'download') return download();
  if (choice && isExecutable(choice)) return resolve(choice);
  if (choice) {
    throw new Error(
      `CONFLICT_SLIDES_EDITOR is "${choice}". It takes "code-server", "download" or VS Code's executable.`,
    );
  }
  const found = usesOldestEditor() ? undefined : installed();
  if (found || !WINDOWS) return found;
  const problem = usesOldestEditor() ? 'This needs the oldest VS Code, so' : 'VS Code was not found. Install it, or';
  throw new Unavailable(`${problem} set CONFLICT_SLIDES_EDITOR to its Code.exe or to "download".`);
}

/** Set in VS Code's own child processes, this would make the application start as plain Node. */
export const DESKTOP_ENVIRONMENT = { ELECTRON_RUN_AS_NODE: undefined };
