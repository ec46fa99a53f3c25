import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ensureDependencies } from './lib/dependencies.mjs';
import { start } from './lib/processes.mjs';
import { root } from './lib/project.mjs';
import { main } from './lib/terminal.mjs';

main(async () => {
  const [name, ...args] = process.argv.slice(2);
  if (!name) throw new Error('Usage: node scripts/bench.mjs NAME [ARGUMENTS], to run test/bench/NAME.ts');
  const file = join(root, 'test/bench', `${name}.ts`);
  if (!existsSync(file)) throw new Error(`There is no benchmark test/bench/${name}.ts.`);
  await ensureDependencies();
  const command = ['--import', import.meta.resolve('tsx'), file, ...args];
  const status = await start(process.execPath, command, { live: true }).ended;
  process.exitCode = typeof status === 'number' ? status : 1;
});
