import assert from 'node:assert/strict';
import { logHeading, readPatches, traceLines } from '../../../src/vcs/log';

/** Traces lines through patches, newest first, and gives the positions of those that touch them. */
function trace(start: number, end: number, ...patches: string[][]) {
  const log = patches.map((hunks, index) => [
    logHeading(`${index}`, '', '0', ''),
    ...hunks.map((hunk) => `@@ ${hunk} @@`),
  ]);
  return traceLines(readPatches(log.flat().join('\n')), { start, end }).map(({ id }) => Number(id));
}

describe('traceLines', () => {
  it('shifts lines by what changed above them only', () => {
    assert.deepEqual(trace(10, 11, ['-0,0 +1,4', '-20,3 +23,0'], ['-11 +11'], ['-7 +7']), [2]);
  });

  it('counts a deletion inside the lines, but not at their edge', () => {
    assert.deepEqual(trace(2, 4, ['-4 +3,0']), [0]);
    assert.deepEqual(trace(2, 4, ['-3 +2,0', '-6 +4,0']), []);
  });

  it('goes on to the commits that touched deleted lines', () => {
    assert.deepEqual(trace(5, 5, ['-6,2 +5,0'], ['-7 +7'], ['-8 +8']), [0, 1]);
  });

  it('takes a nearby deletion only if none is in the very place', () => {
    assert.deepEqual(trace(5, 5, ['-8 +7,0']), [0]);
    assert.deepEqual(trace(5, 5, ['-8 +7,0'], ['-6 +5,0']), [1]);
    assert.deepEqual(trace(5, 5, ['-10 +9,0']), []);
  });
});
