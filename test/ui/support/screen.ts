import type { Locator, Page } from 'playwright-core';

/** What a person can read in the window now. Nothing here waits: poll with `until`. */
export class Screen {
  /** The text editor of the active group; of a diff editor, the right side. */
  readonly editor: Locator;
  protected readonly lensLinks: Locator;
  protected readonly statusItems: Locator;
  protected readonly toasts: Locator;
  protected readonly quickInput: Locator;
  protected readonly rows: Locator;

  constructor(readonly page: Page) {
    this.editor = page.locator('.editor-group-container.active .monaco-editor[data-uri]:visible').last();
    this.lensLinks = this.editor.locator('.codelens-decoration:visible > a');
    this.statusItems = page.locator('.statusbar-item:visible');
    this.toasts = page.locator('.notification-list-item:visible');
    // A quick pick that has closed stays visible while it fades, but takes no keys.
    this.quickInput = page.locator('.quick-input-widget:not(.quick-input-widget-closing):visible');
    this.rows = this.quickInput.locator('.quick-input-list .monaco-list-row');
  }

  /** The lines that are drawn, top to bottom, without decorations and inlay hints. Tabs read as spaces. */
  async lines(): Promise<string[]> {
    const lines = this.editor.locator('.lines-content > .view-lines > .view-line');
    return (await read(lines, '[class*="dyn-rule-"]')).map(({ text }) => text);
  }

  async text(): Promise<string> {
    return (await this.lines()).join('\n');
  }

  /** The texts that decorations draw before or after the file's own, top to bottom. */
  async decorationTexts(): Promise<string[]> {
    const found = await this.editor.locator('.view-line [class*="ced-"]').evaluateAll((elements) =>
      elements.flatMap((element) =>
        ['::before', '::after'].map((part) => ({
          top: element.getBoundingClientRect().top,
          content: getComputedStyle(element, part).content,
        })),
      ),
    );
    return found
      .filter(({ content }) => content.startsWith('"'))
      .sort((a, b) => a.top - b.top)
      .map(({ content }) =>
        content
          .slice(1, -1)
          .replace(/\\(["\\])/g, '$1')
          .replaceAll('\u00a0', ' ')
          .trim(),
      );
  }

  /** The titles in each CodeLens row that is drawn, top to bottom. */
  async lenses(): Promise<string[][]> {
    const rows = await read(this.editor.locator('.codelens-decoration:visible'));
    return rows.map(({ text }) => text.split(' | ').map((title) => title.trim()));
  }

  async statusBar(): Promise<string[]> {
    return (await texts(this.statusItems)).filter(Boolean);
  }

  async notifications(): Promise<string[]> {
    return texts(this.toasts.locator('.notification-list-item-message'));
  }

  /** The rows of the open quick pick that are drawn. */
  async quickPickRows(): Promise<{ label: string; description: string; detail: string }[]> {
    const rows = await this.rows.evaluateAll((elements) =>
      elements.map((row) => [
        row.getAttribute('data-index') ?? '',
        ...['.label-name', '.label-description', '.quick-input-list-label-meta'].map((selector) => {
          // A recycled row keeps its old detail, hidden.
          const part = row.querySelector(selector);
          return part?.checkVisibility() ? part.textContent.replaceAll('\u00a0', ' ').trim() : '';
        }),
      ]),
    );
    rows.sort(([a], [b]) => Number(a) - Number(b));
    return rows.map(([, label, description, detail]) => ({ label, description, detail }));
  }

  /** The name on the active tab, and whether it has unsaved changes. */
  async activeTab(): Promise<{ name: string; dirty: boolean } | undefined> {
    const tabs = await this.page.locator('.editor-group-container.active .tab.active').evaluateAll((elements) =>
      elements.map((tab) => ({
        name: [...tab.querySelectorAll('.label-name, .label-suffix')].map((part) => part.textContent).join(''),
        dirty: tab.classList.contains('dirty'),
      })),
    );
    return tabs[0];
  }
}

/** The elements in reading order, which VS Code's recycled rows do not keep in the DOM. `index` is the DOM's. */
export async function read(elements: Locator, without?: string): Promise<{ text: string; index: number }[]> {
  const found = await elements.evaluateAll(
    (all, unwanted) =>
      all.map((element, index) => {
        const copy = element.cloneNode(true) as Element;
        if (unwanted) copy.querySelectorAll(unwanted).forEach((part) => part.remove());
        const { top, left } = element.getBoundingClientRect();
        return { index, top, left, text: (copy.textContent ?? '').replaceAll('\u00a0', ' ') };
      }),
    without,
  );
  return found.sort((a, b) => a.top - b.top || a.left - b.left);
}

async function texts(elements: Locator): Promise<string[]> {
  return (await read(elements)).map(({ text }) => text.trim());
}
