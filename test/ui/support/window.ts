import { basename } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import type { SlowLink } from './link';
import { read, Screen } from './screen';
import { PATIENCE_MS, until } from '../../support/until';

const THEMES = {
  dark: { setting: 'Dark Modern', cssClass: 'vs-dark' },
  light: { setting: 'Light Modern', cssClass: 'vs' },
  highContrast: { setting: 'Default High Contrast', cssClass: 'hc-black' },
  highContrastLight: { setting: 'Default High Contrast Light', cssClass: 'hc-light' },
};

export type Settings = Record<string, unknown>;

/** One browser page with one folder open, driven by real keys and clicks. */
export class Window extends Screen {
  constructor(
    page: Page,
    readonly folder: string,
    /** Changes settings. VS Code notices a moment later: wait for the effect with `until`. */
    readonly changeSettings: (settings: Settings) => void,
    readonly link: SlowLink,
  ) {
    super(page);
    page.setDefaultTimeout(PATIENCE_MS);
  }

  /** Waits until the workbench has restored its editors and read the extensions' manifests. */
  async ready(): Promise<void> {
    for (const mark of ['code/didStartWorkbench', 'code/didLoadExtensions']) {
      await until(() => this.page.evaluate((name) => performance.getEntriesByName(name).length, mark), 3 * PATIENCE_MS);
    }
  }

  /** Presses keys one after another, named as Playwright names them: `Alt+m`, `Tab`, `Shift+O`. */
  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Types text as fast as the browser takes it. */
  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
  }

  /** Opens a file of the folder by Quick Open, and leaves the focus in its editor. */
  async openFile(path: string, line?: number): Promise<void> {
    const name = basename(path);
    await this.search(`${this.folder}/${path}${line ? `:${line}` : ''}`, name);
    await until(async () => (await this.activeTab())?.name === name);
    await this.editor.and(this.page.locator('.focused')).waitFor();
  }

  /** Runs a command by its whole title in the palette, such as `View: Close All Editors`. */
  async runCommand(title: string): Promise<void> {
    await this.search(`>${title}`, title);
  }

  /** Clicks the row of the open quick pick that has this label. */
  async pick(label: string | RegExp): Promise<void> {
    await click(this.rows.locator('.quick-input-list-row:first-child .label-name'), label);
  }

  /** Clicks a lens by its title. Of several, `nth` counts from the top, from 0. */
  async clickLens(title: string | RegExp, nth = 0): Promise<void> {
    await click(this.lensLinks, title, nth);
  }

  async clickStatusItem(text: string | RegExp): Promise<void> {
    await click(this.statusItems, text);
  }

  async clickNotificationButton(title: string | RegExp): Promise<void> {
    await click(this.toasts.locator('.monaco-button'), title);
  }

  async setTheme(theme: keyof typeof THEMES): Promise<void> {
    const { setting, cssClass } = THEMES[theme];
    this.changeSettings({ 'workbench.colorTheme': setting });
    await this.page.locator(`.monaco-workbench.${cssClass}`).waitFor();
  }

  /** Reloads as a person does, which lets VS Code store its state. `page.reload()` is the abrupt way. */
  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.runCommand('Developer: Reload Window')]);
    await this.ready();
  }

  /** Writes a PNG of the window, making folders as needed. */
  async screenshot(path: string): Promise<void> {
    await this.page.screenshot({ path, animations: 'disabled' });
  }

  async close(): Promise<void> {
    await this.page.context().close();
  }

  // The palette does not refresh when an extension or a context key arrives late, so a miss opens it again.
  private async search(query: string, label: string): Promise<void> {
    await until(async () => {
      await this.press('F1');
      await this.quickInput.locator('.quick-input-box input').fill(query, { timeout: 2000 });
      try {
        await until(async () => (await this.quickPickRows()).some((row) => row.label === label), 2000);
      } catch {
        const offered = (await this.quickPickRows()).map((row) => row.label);
        await this.press('Escape');
        throw new Error(`"${query}" does not offer "${label}", only ${JSON.stringify(offered)}.`);
      }
      return true;
    });
    await this.pick(label);
  }
}

// Only the search is retried, so that a slow page never gets two clicks.
async function click(elements: Locator, title: string | RegExp, nth = 0): Promise<void> {
  const matches = (text: string) => (typeof title === 'string' ? text === title : title.test(text));
  const { x, y, width, height } = await until(async () => {
    const all = await read(elements);
    const match = all.filter(({ text }) => matches(text.trim()))[nth];
    if (!match) throw new Error(`Cannot click ${title} (${nth}) among ${JSON.stringify(all.map(({ text }) => text))}.`);
    const element = elements.nth(match.index);
    await element.click({ trial: true, timeout: 5000 });
    const now = (await read(elements)).find(({ index }) => index === match.index);
    return now?.text === match.text ? element.boundingBox({ timeout: 5000 }) : null;
  });
  await elements.page().mouse.click(x + width / 2, y + height / 2);
}
