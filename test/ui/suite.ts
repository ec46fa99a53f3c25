import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { until, Workbench, type Window } from './workbench';

/** Gives a suite one server, and closes its windows after each test. */
export function useWorkbench(options?: Parameters<typeof Workbench.start>[0]) {
  let workbench: Workbench;
  before(async () => (workbench = await Workbench.start(options)));
  afterEach(() => workbench.closeWindows());
  after(() => workbench.stop());

  const open = (window: Parameters<Workbench['open']>[0]) => workbench.open(window);
  /** Opens notes.txt with this text, and waits until the extension has seen its conflicts. */
  async function openText(text: string, { files, ...window }: Parameters<Workbench['open']>[0] = {}) {
    const opened = await open({ files: { 'notes.txt': text, ...files }, ...window });
    await opened.openFile('notes.txt');
    await status(opened, /\d conflicts?$/);
    return opened;
  }
  return { open, openText };
}

async function matching(read: () => Promise<string[]>, pattern: RegExp) {
  return until(async () => {
    const texts = await read();
    const found = texts.find((text) => pattern.test(text));
    if (!found) throw new Error(`Nothing matches ${pattern} in ${JSON.stringify(texts)}.`);
    return found;
  });
}

export const status = (window: Window, pattern: RegExp) => matching(() => window.statusBar(), pattern);
export const notification = (window: Window, pattern: RegExp) => matching(() => window.notifications(), pattern);
export const quickPickRow = (window: Window, pattern: RegExp) =>
  matching(async () => (await window.quickPickRows()).map((row) => `${row.label} ${row.description}`), pattern);

export const onDisk = (window: Window, name = 'notes.txt') => readFileSync(join(window.folder, name), 'utf8');
