import { ensureDependencies } from './lib/dependencies.mjs';
import { main } from './lib/terminal.mjs';

main(async () => {
  await ensureDependencies();
  const { buildCommand, buildExtension } = await import('./lib/bundle.mjs');
  await Promise.all([buildExtension(), buildCommand()]);
  console.log('Built dist/extension.js and dist/cli.js');
});
