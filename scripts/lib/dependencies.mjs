import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './processes.mjs';
import { readJson, root } from './project.mjs';
import { withProgress } from './terminal.mjs';

function areFresh() {
  // npm writes this record last, so an interrupted install has none.
  const record = join(root, 'node_modules/.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = readJson(record).packages;
  return Object.entries(readJson(join(root, 'package-lock.json')).packages).every(([path, { version, optional }]) =>
    path in installed ? installed[path].version === version && existsSync(join(root, path)) : path === '' || optional,
  );
}

/** Runs `npm ci` unless node_modules matches the lock file. Import packages only after this, with `import()`. */
export async function ensureDependencies() {
  if (areFresh()) return;
  await withProgress('Installing dependencies (npm ci)', () => run('npm', ['ci', '--include=dev']));
}
