import assert from 'node:assert/strict';
import { nth, three } from '../support/conflicts';
import { quickPickRow, status, useWorkbench } from './suite';
import { SYSTEMS, Typist, type System } from './support/keyboard';
import { until, untilEqual, type Window } from './workbench';

/** What the keys for theirs, edit and quit type, and a line that needs Shift and punctuation. */
const LAYOUTS = {
  US: { t: 't', e: 'e', line: 'x = f("a");' },
  German: { t: 't', e: 'e', line: 'y = z("ä");' },
  French: { t: 't', e: 'e', line: 'a = w("é1");' },
  Russian: { t: 'е', e: 'у', line: 'ч = а("ф");' },
};

describe('other keyboards, systems and links', () => {
  const { openText, log } = useWorkbench({ settings: { 'conflictSlides.slideOrder': 'fixed' } });
  const hasLocked = new WeakSet<object>();

  async function lock(window: Window, typist: Typist, system: System) {
    await typist.type(`{${system === 'darwin' ? 'Control' : 'Alt'}+m}`);
    await status(window, /^conflict 1\/3 · slide 0\/5/);
  }

  async function start(system: System, layout = 'US', settings = {}) {
    const window = await openText(three(), {
      system,
      settings: { 'keyboard.layout': SYSTEMS[system].layouts[layout], ...settings },
    });
    const typist = await Typist.on(window.page, system, layout);
    // On a slow machine, a key that follows Alt+M at once can be ignored, most of all in a new window. See docs/limits.md.
    if (!hasLocked.has(window.page)) {
      hasLocked.add(window.page);
      await lock(window, typist, system);
      await window.press('Escape');
      await status(window, /^3 conflicts$/);
    }
    return { window, typist };
  }

  async function showsTheirs(window: Window) {
    await status(window, /^conflict 1\/3 · slide 2\/5/);
    await untilEqual(() => window.text(), three('t1\n'));
  }

  function listsKeysAndTypes(system: System, layout: keyof typeof LAYOUTS) {
    it(`lists the keys on ?, and types what follows e, on a ${layout} layout`, async () => {
      const { t, e, line } = LAYOUTS[layout];
      const { window, typist } = await start(system, layout);
      await lock(window, typist, system);
      await typist.type(t);
      await showsTheirs(window);
      await typist.type('?');
      await quickPickRow(window, /^Tab, Right, n Next Slide/);
      await window.press('Escape');
      await showsTheirs(window);
      if (system !== 'linux') window.link.roundTripMs = 150;
      await typist.type(e + line);
      await status(window, /^2 conflicts$/);
      await untilEqual(() => window.text(), three(`${line}t1\n`));
    });
  }

  describe('Windows', () => {
    for (const layout of ['German', 'French', 'Russian'] as const) listsKeysAndTypes('win', layout);

    for (const [what, before, keys, expected] of [
      ['e', 't', 'eab{End}xy', three('abt1xy\n')],
      ['q', 't', 'qab{End}xz{Backspace}y', three(nth(1).replace('<<<<<<< HEAD', 'ab$&xy'))],
      ['keys that are still on their way', '', 'o{Enter}tef("a");{End} z', three('o1\n', 'f("a");t2 z\n')],
    ]) {
      it(`keeps typing in order after ${what}, over a slow link`, async () => {
        const { window, typist } = await start('win');
        await lock(window, typist, 'win');
        await typist.type(before);
        if (before) await showsTheirs(window);
        window.link.roundTripMs = 150;
        await typist.type(keys);
        await status(window, /^\d conflicts?$/);
        await untilEqual(() => window.text(), expected);
        await typist.type('!');
        await untilEqual(() => window.text(), expected.replace(/xy| z/, '$&!'));
      });
    }

    it('takes back AltGr, dead keys and an input method without a trace, and says once how to edit', async () => {
      const { window, typist } = await start('win', 'German');
      const told = () => log().split('Typing is ignored').length;
      await window.press('Alt+m');
      await status(window, /^conflict 1\/3/);
      await typist.type('ö');
      await until(() => told() > 1);
      await typist.type('t');
      await showsTheirs(window);
      await typist.type('@€');
      await typist.compose('´', 'é');
      await typist.compose('k', 'か', '火');
      await typist.type('o');
      await untilEqual(() => window.text(), three('o1\n'));
      await typist.type('q');
      await untilEqual(async () => [await window.text(), (await window.activeTab()).dirty], [three(), false]);
      assert.equal(told(), 2);
    });
  });

  describe('macOS', () => {
    listsKeysAndTypes('darwin', 'German');

    it('ignores the Ctrl keys that edit', async () => {
      const { window } = await start('darwin');
      await status(window, /^Ctrl\+M to resolve$/);
      await window.press('Control+m', 't', 'ArrowDown', 'End');
      await window.press(...[...'hakdtoj'].map((key) => `Control+${key}`), 'Alt+Delete', 'Meta+Backspace', 'Shift+O');
      await untilEqual(() => window.text(), three('t1\no1\n'));
    });

    it("wins Ctrl+M from a Vim extension, and leaves Shift+Ctrl+M to VS Code's Tab focus until it locks", async () => {
      const { window } = await start('darwin', 'US', { 'vimKeys.enabled': true });
      await window.press('Control+Shift+M');
      await status(window, /^Tab Moves Focus$/);
      await window.press('Control+Shift+M', 'Control+m', 'o', 'Enter');
      await status(window, /^conflict .* slide 0/);
      await window.press('Control+Shift+M', 't');
      await untilEqual(() => window.text(), three('o1\n', nth(2), 't3\n'));
    });
  });

  describe('Linux', () => {
    for (const layout of ['French', 'Russian'] as const) listsKeysAndTypes('linux', layout);

    it('takes the keyboard from the terminal', async () => {
      const { window } = await start('linux');
      await window.press('Control+Backquote');
      await window.page.locator('.terminal.xterm.focus').waitFor();
      await window.press('Alt+m');
      await status(window, /^conflict 1\/3/);
      await window.press('Space');
      await untilEqual(() => window.text(), three('o1\n'));
    });

    it('brings the conflict back by one Undo after e, though a save came between two slides', async () => {
      const { window } = await start('linux');
      await window.press('Alt+m', 'o');
      await untilEqual(() => window.text(), three('o1\n'));
      await window.press('Control+s');
      await until(async () => !(await window.activeTab()).dirty);
      await window.press('t', 'e');
      await status(window, /^2 conflicts$/);
      await window.press('Control+z');
      await untilEqual(() => window.text(), three());
      await window.press('Control+y');
      await untilEqual(() => window.text(), three('t1\n'));
    });
  });
});
