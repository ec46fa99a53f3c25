import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

let scratch = process.env.CONFLICT_SLIDES_SCRATCH;

/** The folder that all processes of an `npm test` share, and that is removed when it ends. Run alone, a test has its own. */
export function scratchFolder() {
  if (!scratch) {
    const made = realpathSync.native(mkdtempSync(join(tmpdir(), 'conflict-slides-')));
    process.on('exit', () => rmSync(made, { recursive: true, force: true, maxRetries: 5 }));
    scratch = made;
  }
  return scratch;
}

/** A new, empty folder that is removed when the tests end. */
export function temporaryFolder() {
  return mkdtempSync(join(scratchFolder(), 'test-'));
}
