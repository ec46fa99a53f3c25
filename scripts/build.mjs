import { ensureDependencies } from './lib/dependencies.mjs';
import { main } from './lib/terminal.mjs';

main(async () => {
  await ensureDependencies();
  const { buildExtension } = await import('./lib/bundle.mjs');
  await buildExtension();
  console.log('Built dist/extension.js');
});
