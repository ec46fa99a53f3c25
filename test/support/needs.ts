import Mocha from 'mocha';
import { findOnPath } from '../../scripts/lib/programs.mjs';

/** The test or hook that is running. Mocha tells only the test itself, and not the helpers that it calls. */
let running: Mocha.Runnable | undefined;
const { run } = Mocha.Runnable.prototype;
Mocha.Runnable.prototype.run = function (...args) {
  // eslint-disable-next-line @typescript-eslint/no-this-alias
  running = this;
  return run.apply(this, args);
};

/**
 * Ends the running test as not run where one of these programs is missing. `sh` stands for a POSIX system. That fails
 * the test, unless `npm test` has itself found a program to be missing, and names it in its summary.
 */
export function needs(...programs: ('sh' | 'git' | 'git-lfs' | 'hg' | 'svn' | 'diff3' | 'ssh-keygen' | 'python3')[]) {
  for (const program of programs) {
    if (program === 'sh' ? process.platform !== 'win32' : findOnPath(program)) continue;
    running?.skip();
    throw new Error(`${program} was not found.`);
  }
}
