import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const WINDOWS = process.platform === 'win32';

export function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The full path of the first of these commands that is on PATH. */
export function findOnPath(...commands) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const names = WINDOWS ? commands.flatMap((command) => [`${command}.exe`, `${command}.cmd`]) : commands;
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}
