import { realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findOnPath, isExecutable } from './processes.mjs';
import { cacheFolder } from './project.mjs';

// From the `code` command, which starts the application and returns, to the application: Linux, Windows, macOS.
const APPLICATIONS = ['../../code', '../../Code.exe', '../../../../MacOS/Code', '../../../../MacOS/Electron'];

function installed() {
  const command = findOnPath('code');
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (!command || !hasDisplay) return undefined;
  const script = realpathSync(command);
  const candidates = APPLICATIONS.map((path) => resolve(script, path));
  if (command.startsWith('/snap/')) candidates.unshift('/snap/code/current/usr/share/code/code');
  const application = candidates.find(isExecutable);
  if (!application) console.error(`No desktop VS Code is beside ${script}. Name one in CONFLICT_SLIDES_EDITOR.`);
  return application;
}

/** The executable of desktop VS Code, or undefined where code-server is to be used. */
export async function findDesktop() {
  const choice = process.env.CONFLICT_SLIDES_EDITOR;
  if (!choice) return installed();
  if (choice === 'code-server') return undefined;
  if (choice === 'download') {
    const { downloadAndUnzipVSCode } = await import('@vscode/test-electron');
    return downloadAndUnzipVSCode({ cachePath: join(cacheFolder(), 'desktop') });
  }
  if (isExecutable(choice)) return resolve(choice);
  throw new Error(`CONFLICT_SLIDES_EDITOR is "${choice}". It takes "code-server", "download" or VS Code's executable.`);
}

/** Set in VS Code's own child processes, this would make the application start as plain Node. */
export const DESKTOP_ENVIRONMENT = { ELECTRON_RUN_AS_NODE: undefined };
