import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureDependencies } from './lib/dependencies.mjs';
import { root } from './lib/project.mjs';
import { main } from './lib/terminal.mjs';

main(async () => {
  await ensureDependencies();
  const { launchBrowser } = await import('./lib/browser.mjs');
  const browser = await launchBrowser();
  const page = await browser.newPage();
  await page.setContent(readFileSync(join(root, 'media/icon.svg'), 'utf8'));
  await page.locator('svg').screenshot({ path: join(root, 'media/icon.png'), omitBackground: true });
  await browser.close();
  console.log('Wrote media/icon.png');
});
