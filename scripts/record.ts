// Records the README's animation and the guide's stills from the packaged extension, on the demo's merge. A folder as
// the argument also gets a screenshot in each kind of theme.
import { GIFEncoder, nearestColorIndex, quantize } from 'gifenc';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PNG } from 'pngjs';
import { slidesView } from '../test/ui/slidesView';
import { until, Workbench, type Window } from '../test/ui/workbench';
import { createDemoRepository, FIRST_FILE } from './demo/repository.mjs';
import { root } from './lib/project.mjs';
import { main } from './lib/terminal.mjs';

/** Each key, how many milliseconds its result stays on screen, and the name under which that is also kept as a still. */
const SCRIPT: [key: string | undefined, delay: number, still?: string][] = [
  [undefined, 1500],
  ['Alt+m', 2200, 'locked'],
  ['Space', 2400],
  ['Space', 3000, 'slide'],
  ['o', 2400, 'dropped'],
  ['t', 2000],
  ['s', 1400],
  ['Space', 3000],
  ['Space', 3000],
];
/** Long enough for the lenses and the language server to catch up. */
const SETTLE_MS = 3500;
const TRANSPARENT = 255;
const EXACT_COLORS = 64;

const settings = {
  'breadcrumbs.enabled': false,
  'conflictSlides.slidesView': 'onLock',
  'editor.fontSize': 13,
  'editor.lightbulb.enabled': 'off',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'git.enabled': false,
  'workbench.activityBar.location': 'hidden',
};

function showKey(window: Window, key: string) {
  return window.page.evaluate((name) => {
    const { document } = globalThis;
    const badge = document.getElementById('key') ?? document.body.appendChild(document.createElement('kbd'));
    Object.assign(badge, { id: 'key', textContent: name === 'Alt+m' ? 'Alt+M' : name });
    badge.style.cssText = `position: fixed; right: 48px; top: 84px; z-index: 9999; padding: 8px 22px; border-radius: 8px;
      font: bold 28px sans-serif; color: #111; background: #f2f2f2; border-bottom: 4px solid #999`;
  }, key);
}

/** Presses Space until the last page. One press more would mark the files, so each waits for the next slide. */
async function acceptTheRest(window: Window) {
  const view = slidesView(window);
  const state = async () => (await view.texts('h1, .card[aria-pressed=true], .primary')).join();
  for (;;) {
    await sleep(SETTLE_MS / 2);
    const before = await state();
    if (before.includes('Save and mark')) return;
    await window.press('Space');
    await until(async () => {
      const now = await state();
      return now !== before && /likely|possible|Save and mark/.test(now);
    }, 60_000);
  }
}

/** Quantizing blurs faint tints into one, so the commonest colours are kept exact. */
function makePalette(rgba: Buffer) {
  const counts = new Map<number, number>();
  for (let at = 0; at < rgba.length; at += 4)
    counts.set(rgba.readUInt32BE(at), (counts.get(rgba.readUInt32BE(at)) ?? 0) + 1);
  const channels = (color: number) => [color >>> 24, (color >>> 16) & 255, (color >>> 8) & 255];
  const commonest = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!).slice(0, EXACT_COLORS);
  const palette = [...commonest.map(channels), ...quantize(new Uint8Array(rgba), TRANSPARENT - EXACT_COLORS)];
  return {
    palette,
    indexes: new Map([...counts.keys()].map((color) => [color, nearestColorIndex(palette, channels(color))])),
  };
}

function encode(frames: { picture: Buffer; delay: number }[]) {
  const images = frames.map(({ picture }) => PNG.sync.read(picture));
  const { palette, indexes } = makePalette(Buffer.concat(images.map(({ data }) => data)));
  const gif = GIFEncoder();
  let previous: Uint8Array | undefined;
  images.forEach(({ data, width, height }, index) => {
    const pixels = new Uint8Array(width * height).map((_, at) => indexes.get(data.readUInt32BE(4 * at))!);
    // A frame holds only what changed, which makes the file several times smaller.
    const changed = pixels.map((pixel, at) => (pixel === previous?.[at] ? TRANSPARENT : pixel));
    const options = { delay: frames[index].delay, transparent: index > 0, transparentIndex: TRANSPARENT, dispose: 1 };
    gif.writeFrame(changed, width, height, index === 0 ? { ...options, palette: [...palette, [0, 0, 0]] } : options);
    previous = pixels;
  });
  gif.finish();
  return gif.bytes();
}

main(async () => {
  const workbench = await Workbench.start({ settings });
  const window = await workbench.open({ folder: await createDemoRepository(), viewport: { width: 1000, height: 700 } });
  await window.setTheme('dark');
  await window.openFile(FIRST_FILE);
  await window.press('Control+b');
  await until(async () => (await window.lenses())[0].includes('base'));
  await window.page.mouse.move(0, 0);
  const frames: { picture: Buffer; delay: number }[] = [];
  async function record(delay: number, still?: string) {
    await sleep(SETTLE_MS);
    if (still)
      await window.page.screenshot({ path: join(root, `docs/images/${still}.png`), style: '#key { display: none }' });
    frames.push({ picture: await window.page.screenshot(), delay });
  }
  for (const [key, delay, still] of SCRIPT) {
    if (key) {
      await Promise.all([window.press(key), showKey(window, key)]);
      await until(slidesView(window).title);
    }
    await record(delay, still);
  }

  const [folder] = process.argv.slice(2);
  if (folder) {
    await window.press('f', 'Shift+O', 'Shift+B', 'Shift+T');
    for (const theme of ['dark', 'light', 'highContrast', 'highContrastLight'] as const) {
      await window.setTheme(theme);
      await sleep(SETTLE_MS);
      await window.screenshot(join(folder, `${theme}.png`));
    }
    await window.setTheme('dark');
    await window.press('f');
  }

  await acceptTheRest(window);
  await record(5000, 'end');
  writeFileSync(join(root, 'media/demo.gif'), encode(frames));
  await workbench.stop();
});
