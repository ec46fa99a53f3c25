import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = resolve(fileURLToPath(import.meta.url), '../../..');

export function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** Where the editors are kept: outside the project, so that every clone shares them. */
export function cacheFolder() {
  const { CONFLICT_SLIDES_CACHE, XDG_CACHE_HOME } = process.env;
  if (CONFLICT_SLIDES_CACHE) return resolve(CONFLICT_SLIDES_CACHE);
  const usual = join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return join(XDG_CACHE_HOME || usual, 'conflict-slides');
}

/** Whether `npm test -- oldest` is running, which takes the oldest VS Code that package.json allows. */
export const usesOldestEditor = () => process.env.CONFLICT_SLIDES_OLDEST === '1';

/** A path from the command line. npm runs scripts in the project's root, wherever it was called. */
export function argumentPath(path) {
  return resolve(process.env.INIT_CWD ?? '.', path);
}

/** Writes files, given by relative path, making folders as needed. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}
