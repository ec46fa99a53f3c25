// npm runs this before it packs the command, and in its clone of a git URL. It is not `build`, which may itself run
// `npm ci`.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './lib/processes.mjs';
import { WINDOWS } from './lib/programs.mjs';
import { root } from './lib/project.mjs';

const { npm_config_global: global, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
const isNpmsOwnClone = process.env._PACOTE_NO_PREPARE_ !== undefined;

// For `npm install --global` of a git URL, npm passes `--global` on to the install in its temporary clone. That installs
// none of the build's packages, and links the clone to the place where the package is about to be unpacked.
if (global === 'true' && isNpmsOwnClone) {
  const place = join(prefix, WINDOWS ? '' : 'lib', 'node_modules', name);
  if (existsSync(place) && realpathSync(place) === realpathSync(root)) {
    unlinkSync(place);
    mkdirSync(place);
  }
  await run('npm', ['install', '--global=false', `--prefix=${root}`, '--include=dev', '--ignore-scripts']);
}

const { buildCommand } = await import('./lib/bundle.mjs');
await buildCommand();
