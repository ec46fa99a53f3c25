import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession, Page } from 'playwright-core';
import { ensureCodeServer } from '../../../scripts/lib/code-server-install.mjs';

/** The workbench takes its key bindings from the browser's user agent. `layouts` are values of `keyboard.layout`. */
export const SYSTEMS = {
  win: {
    agent: 'Windows NT 10.0; Win64; x64',
    layouts: { US: '00000409', German: '00000407', French: '0000040C', Russian: '00000419' },
  },
  darwin: {
    agent: 'Macintosh; Intel Mac OS X 10_15_7',
    layouts: Object.fromEntries(['US', 'German', 'French', 'Russian'].map((it) => [it, `com.apple.keylayout.${it}`])),
  },
  linux: { agent: 'X11; Linux x86_64', layouts: { US: 'us', German: 'de', French: 'fr', Russian: 'ru' } },
};
export type System = keyof typeof SYSTEMS;

/** By a key's code: what it types alone, with Shift, with AltGr and with both; which of those are dead; its Windows name. */
type Mapping = Record<string, [string, string, string, string, number, string?]>;

const [ALT, CONTROL, SHIFT] = [1, 2, 8];
const MODIFIERS = [0, SHIFT, CONTROL | ALT, CONTROL | ALT | SHIFT];
const WINDOWS_CODES: Record<string, number> = {
  ...{ SPACE: 32, OEM_1: 186, OEM_PLUS: 187, OEM_COMMA: 188, OEM_MINUS: 189, OEM_PERIOD: 190, OEM_2: 191 },
  ...{ OEM_3: 192, OEM_4: 219, OEM_5: 220, OEM_6: 221, OEM_7: 222, OEM_8: 223, OEM_102: 226 },
};
const KEYS_A_SECOND = 12;

/** Types as a keyboard with one of VS Code's own layout tables does, at the pace of a quick typist. */
export class Typist {
  private due = 0;

  private constructor(
    private readonly page: Page,
    private readonly session: CDPSession,
    private readonly mapping: Mapping,
  ) {}

  static async on(page: Page, system: System, layout: string): Promise<Typist> {
    const folder = join((await ensureCodeServer()).vscode, 'out/vs/workbench/services/keybinding/browser');
    const source = readFileSync(join(folder, `keyboardLayouts/layout.contribution.${system}.js`), 'base64');
    const tables = await import(`data:text/javascript;base64,${source}`);
    const layouts: Record<string, string> = SYSTEMS[system].layouts;
    const { mapping } = tables.KeyboardLayoutContribution.INSTANCE.layoutInfos.find(
      ({ layout: it }: { layout: Record<string, string> }) => (it.name ?? it.id ?? it.layout) === layouts[layout],
    );
    return new Typist(page, await page.context().newCDPSession(page), mapping);
  }

  /** Each part is text, or in braces a key as Playwright names it: `ab{End}xy`. */
  async type(keys: string): Promise<void> {
    // A slow page must not slow the typist down, so no character waits for the one before.
    const sent: Promise<unknown>[] = [];
    for (const [character, named] of keys.matchAll(/\{([\w+]{2,})\}|./gu)) {
      await sleep(this.due - performance.now());
      this.due = performance.now() + 1000 / KEYS_A_SECOND;
      const [, modifier, letter] = /^(Alt|Control)\+(.)$/.exec(named ?? '') ?? [];
      if (letter && this.find(letter)) sent.push(this.press(letter, modifier === 'Alt' ? ALT : CONTROL));
      else if (named) await this.page.keyboard.press(named);
      else sent.push(this.press(character));
    }
    await Promise.all(sent);
  }

  /** As a dead key or an input method does: shows each step in place of the one before, and keeps the last. */
  async compose(...steps: string[]): Promise<void> {
    for (const text of steps.slice(0, -1)) {
      await this.session.send('Input.imeSetComposition', {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      });
      await sleep(300);
    }
    await this.session.send('Input.insertText', { text: steps[steps.length - 1] });
  }

  private find(text: string) {
    const rows = Object.entries(this.mapping).filter(([code]) => !code.startsWith('Numpad'));
    for (const [level, modifiers] of MODIFIERS.entries()) {
      const [code, row] = rows.find(([, it]) => it[level] === text && !(it[4] & (1 << level))) ?? [];
      if (!code || !row) continue;
      const name = row[5]?.slice('VK_'.length) ?? code.replace(/^(Key|Digit)/, '').toUpperCase();
      const windowsVirtualKeyCode = name.length === 1 ? name.charCodeAt(0) : WINDOWS_CODES[name];
      return { code, key: text, modifiers, windowsVirtualKeyCode };
    }
    return undefined;
  }

  /** With a modifier held, the key types nothing. */
  private press(character: string, modifier?: number): Promise<unknown> {
    const key = this.find(character);
    if (!key) throw new Error(`No key of this layout types ${character}.`);
    const down = modifier ? { modifiers: modifier } : { text: character };
    return Promise.all([
      this.session.send('Input.dispatchKeyEvent', { type: 'keyDown', ...key, ...down }),
      this.session.send('Input.dispatchKeyEvent', { type: 'keyUp', ...key }),
    ]);
  }
}
