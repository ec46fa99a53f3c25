import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { until, Workbench, type Window } from './workbench';

/** Off until a test sets `vimKeys.enabled`. Every server has it, so that no suite needs one of its own. */
const VIM_KEYS = join(__dirname, 'extensions/vim-keys');

type WindowOptions = Parameters<Workbench['open']>[0];

/** Suites that ask for the same kind of server one after another share it. It ends with the process. */
let running: { kind: string; workbench: Workbench };
let hasOwnWindow = false;
const reportedFaults = new Set<string>();

/** Gives a suite a server, and ways to get a window. Prefer `openText` and `reuse`: `open` takes many seconds. */
export function useWorkbench({ settings: common, ...options }: Parameters<typeof Workbench.start>[0] = {}) {
  before(async () => {
    const kind = JSON.stringify(options);
    if (running?.kind === kind) return;
    await running?.workbench.stop();
    running = { kind, workbench: await Workbench.start({ extensions: [VIM_KEYS], ...options }) };
  });
  afterEach(async function () {
    const faults = (running.workbench.log().match(/.*\[error\].*(\n\s+at .*)*/g) ?? []).filter(
      (it) => !reportedFaults.has(it),
    );
    faults.forEach((fault) => reportedFaults.add(fault));
    // This fails the test and, unlike a throw, lets the rest of the suite run.
    if (faults.length > 0) (this.test as Mocha.Hook).error(new Error(`The extension failed:\n${faults.join('\n')}`));
    if (hasOwnWindow || this.currentTest.isFailed()) await running.workbench.closeWindows();
    hasOwnWindow = false;
  });

  const withSettings = (window: WindowOptions = {}) => ({ ...window, settings: { ...common, ...window.settings } });

  /** A window of the test's own, with its folder as the workspace and an extension that starts afresh. */
  async function open(window?: WindowOptions) {
    if (!hasOwnWindow) await running.workbench.closeWindows();
    hasOwnWindow = true;
    return running.workbench.open(withSettings(window));
  }

  /** The window that tests share, cleared. A folder or a display of its own still needs a new one. */
  function reuse(window: WindowOptions = {}) {
    const needsOwn = hasOwnWindow || window.folder || window.viewport || window.deviceScaleFactor;
    return needsOwn ? open(window) : running.workbench.reuse(withSettings(window));
  }

  /** Opens notes.txt with this text in that window, and waits until the extension has seen its conflicts. */
  async function openText(text: string, { files, ...window }: WindowOptions = {}) {
    const opened = await reuse({ files: { 'notes.txt': text, ...files }, ...window });
    await opened.openFile('notes.txt');
    await status(opened, /\d conflicts?$/);
    return opened;
  }
  return {
    open,
    reuse,
    openText,
    log: () => running.workbench.log(),
    storage: (name: string) => running.workbench.storage(name),
  };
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
