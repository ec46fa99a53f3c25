// The extension's own small files. `vscode.workspace.fs` will not do: it goes through the window, and is cancelled when
// that closes.
import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** What Windows answers while a virus scanner or an indexer has a file open. */
const HELD = ['EPERM', 'EACCES', 'EBUSY'];
const PAUSES_MS = [5, 10, 20, 40, 75, 150, 300];

/** Repeats a step on a file for as long as another program holds it, up to 0.6 s. The thread waits meanwhile. */
export function whenReleased(step: () => void): void {
  for (const pause of PAUSES_MS) {
    try {
      return step();
    } catch (error) {
      if (!HELD.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  step();
}

/** Neither a crash nor another window ever finds half of the file. */
export function writeStoredFile(path: string, text: string): void {
  const draft = `${path}.${randomUUID()}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, text);
    whenReleased(() => renameSync(draft, path));
  } catch (error) {
    removeStoredFile(draft);
    throw error;
  }
}

/** The file need not exist, since another window may have removed it first. */
export function removeStoredFile(path: string): void {
  whenReleased(() => rmSync(path, { force: true }));
}
