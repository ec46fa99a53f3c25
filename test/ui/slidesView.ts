import { until, type Window } from './workbench';

/** A notebook's editor has a webview too. */
const VIEW = 'iframe.webview[src*="purpose=webviewView"]';

/** What a person can read in the Slides view now. Nothing here waits: poll with `until`. */
export function slidesView({ page }: Window) {
  const frame = page.frameLocator(VIEW).frameLocator('#active-frame');
  const texts = async (selector: string) =>
    (await frame.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
  return {
    frame,
    texts,
    isOpen: () => page.locator(VIEW).isVisible(),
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

/** Waits for good news, which is in the view while that is open, and otherwise in a notification. */
export function told(window: Window, pattern: RegExp) {
  const view = slidesView(window);
  return until(async () => {
    const texts = (await view.isOpen()) ? await view.texts('.step, .notice.news') : await window.notifications();
    const found = texts.find((text) => pattern.test(text));
    if (!found) throw new Error(`Nothing matches ${pattern} in ${JSON.stringify(texts)}.`);
    return found;
  });
}
