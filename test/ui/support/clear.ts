import type { Page } from 'playwright-core';
import { until } from '../../support/until';

const runCommands = (key: string, commands: string[]) => ({ key, command: 'runCommands', args: { commands } });

/** The profile's key bindings, for `clearWindow`. They are quicker than the palette. */
export const CLEARING_KEYS = [
  runCommands('ctrl+shift+alt+f1', [
    'workbench.action.closeQuickOpen',
    'workbench.action.focusActiveEditorGroup',
    'conflictSlides.quit',
    'workbench.action.revertAndCloseActiveEditor',
  ]),
  runCommands('ctrl+shift+alt+f2', [
    'workbench.action.closeAllGroups',
    'workbench.action.closePanel',
    'notifications.clearAll',
    'workbench.files.action.focusFilesExplorer',
  ]),
];

/** Closes every editor without saving, and whatever else a test may have left on the screen. */
export async function clearWindow(page: Page): Promise<void> {
  const count = (selector: string) => page.locator(selector).count();
  const tabs = () => count('.editor-group-container .tab');
  // A webview may have the keyboard, and would pass the keys on only later.
  await page.locator('.part.statusbar').focus();
  for (let open = await tabs(); open > 0; open = await tabs()) {
    // An auto-save that is under way can edit the file again after the revert, and so keep its tab open.
    await until(async () => {
      await page.keyboard.press('Control+Shift+Alt+F1');
      return until(async () => (await tabs()) < open, 4000);
    });
  }
  await page.keyboard.press('Control+Shift+Alt+F2');
  await until(() => count('.explorer-folders-view:focus-within'));
}
