import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ensureDependencies } from './lib/dependencies.mjs';
import { start } from './lib/processes.mjs';
import { root } from './lib/project.mjs';
import { main } from './lib/terminal.mjs';

main(async () => {
  const [name, ...args] = process.argv.slice(2);
  if (!name)
    throw new Error('Usage: node scripts/bench.mjs NAME [ARGUMENTS], to run NAME.ts in scripts/bench or scripts/fit');
  const file = ['bench', 'fit'].map((folder) => join(root, 'scripts', folder, `${name}.ts`)).find(existsSync);
  if (!file) throw new Error(`There is no ${name}.ts in scripts/bench or scripts/fit.`);
  await ensureDependencies();
  const command = ['--import', import.meta.resolve('tsx'), file, ...args];
  const status = await start(process.execPath, command, { live: true }).ended;
  process.exitCode = typeof status === 'number' ? status : 1;
});
