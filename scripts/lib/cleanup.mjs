import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';

const pending = [];

process.on('exit', () => pending.toReversed().forEach((cleanUp) => cleanUp()));
// Left to Node, these signals end the process without an 'exit' event.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

/** Runs a synchronous action once: when the returned function is called, or else as the process ends. */
export function atExit(action) {
  function cleanUp() {
    if (!pending.includes(cleanUp)) return;
    pending.splice(pending.indexOf(cleanUp), 1);
    action();
  }
  pending.push(cleanUp);
  return cleanUp;
}

export function remove(path) {
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });
}

/** A new, empty folder that is removed as the process ends. */
export function temporaryFolder(name, parent = tmpdir()) {
  mkdirSync(parent, { recursive: true });
  const folder = realpathSync.native(mkdtempSync(join(parent, `${name}-`)));
  atExit(() => {
    try {
      remove(folder);
    } catch (error) {
      // Windows keeps what a program still has open. The other steps of cleaning up must not be lost for that.
      console.error(`Could not remove ${folder}: ${error.message}`);
    }
  });
  return folder;
}
