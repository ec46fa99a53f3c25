import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Writes `NAME.tgz` into the folder for each name: a package that needs nothing else. */
export function writeTarballs(folder: string, names: string[]) {
  mkdirSync(join(folder, 'package'), { recursive: true });
  for (const name of names) {
    writeFileSync(join(folder, 'package/package.json'), JSON.stringify({ name, version: '1.0.0' }));
    execFileSync('tar', ['-czf', `${name}.tgz`, 'package'], { cwd: folder });
  }
}

/** A project that depends on those tarballs in `../tarballs`. Its install script leaves the file `script-ran`. */
export function manifestWith(names: string[]) {
  const dependencies = Object.fromEntries(names.map((name) => [name, `file:../tarballs/${name}.tgz`]));
  const scripts = { preinstall: 'echo > script-ran' };
  return `${JSON.stringify({ name: 'app', version: '1.0.0', private: true, scripts, dependencies }, null, 2)}\n`;
}
