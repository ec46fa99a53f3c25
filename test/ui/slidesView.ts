import type { Window } from './workbench';

/** What a person can read in the Slides view now. Nothing here waits: poll with `until`. */
export function slidesView({ page }: Window) {
  const frame = page.frameLocator('iframe.webview').frameLocator('#active-frame');
  const texts = async (selector: string) =>
    (await frame.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
  return {
    frame,
    texts,
    isOpen: () => page.locator('iframe.webview').isVisible(),
    title: async () => (await texts('h1')).at(0),
    /** The first mark of each side, such as `✓ kept`. */
    marks: () =>
      frame
        .locator('.column')
        .evaluateAll((columns) =>
          columns.map((column) => column.querySelector('.mark:not(:empty)')?.textContent ?? ''),
        ),
    card: (label: string) => frame.locator('.card').filter({ has: frame.getByText(label, { exact: true }) }),
  };
}
