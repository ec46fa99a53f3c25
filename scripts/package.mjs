import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { remove } from './lib/cleanup.mjs';
import { ensureDependencies } from './lib/dependencies.mjs';
import { readJson, root } from './lib/project.mjs';
import { main, withProgress } from './lib/terminal.mjs';

function removeOtherVersions(vsix) {
  const { name } = readJson(join(root, 'package.json'));
  for (const file of readdirSync(root)) {
    if (file.startsWith(`${name}-`) && file.endsWith('.vsix') && file !== basename(vsix)) remove(join(root, file));
  }
}

main(async () => {
  await ensureDependencies();
  const { packExtension } = await import('./lib/vsix.mjs');
  const vsix = await withProgress('Packaging', () => packExtension(root));
  removeOtherVersions(vsix);
  console.log(`Wrote ${basename(vsix)} (${Math.ceil(statSync(vsix).size / 1000)} kB). To install it:`);
  console.log(`  code --install-extension ${basename(vsix)}`);
});
