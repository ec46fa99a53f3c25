import assert from 'node:assert/strict';
import { MAX_CONFLICTS, MAX_MARKERS, MAX_READINGS } from '../../../src/markers/limits';
import { parse, scan } from '../../../src/markers/parse';
import { readings } from '../../../src/markers/readings';
import { minimized, restyled, reversed } from '../../../src/markers/rewrite';
import { only, textOf, threeWay, twoWay } from './support';

describe('large input', () => {
  it('100,000 unclosed openers', () => {
    const { conflicts, problems } = scan('<<<<<<< a\n'.repeat(100_000) + twoWay('o\n', 't\n'));
    assert.deepEqual([conflicts.length, problems.length], [1, 100_000]);
  });

  it('10,000 nested blocks', () => {
    assert.equal(only('<<<<<<< a\n'.repeat(10_000) + '=======\n>>>>>>> b\n'.repeat(10_000)).ours.length, 29_997);
  });

  it('100,000 nested blocks without separators', () => {
    assert.equal(scan('<<<<<<< a\n'.repeat(100_000) + '>>>>>>> b\n'.repeat(100_000)).problems.length, 100_000);
  });

  it('a 10 MB line of any sign, in a side or as a label', () => {
    for (const sign of 'x <=|>+1') {
      const line = sign.repeat(10_000_000);
      assert.equal(only(`<<<<<<< a\n${line}\n=======\n>>>>>>> ${line}.\n`).ours[0].length, line.length);
    }
  });

  it('50,000 base markers and as many separators in one block', () => {
    const conflict = only(twoWay('||||||| b\n=======\n'.repeat(50_000), ''));
    assert.equal(readings(conflict).length, MAX_READINGS);
  });

  it('rewriting unrelated sides of 200,000 lines', () => {
    const [ours, base, theirs] = ['o', 'b', 't'].map((name) => Array.from({ length: 200_000 }, (_, at) => name + at));
    const conflict = only(threeWay(...[ours, base, theirs].map((lines) => textOf(['same', ...lines]))));
    assert.deepEqual(only(textOf(restyled(conflict, 'mergediff'))).sides, conflict.sides);
    assert.equal(reversed(conflict).length, conflict.found.length);
    assert.equal(minimized(conflict).length, conflict.found.length - 2);
  });

  it('stops at the limit on conflicts', () => {
    const { conflicts, problems } = scan(twoWay('', '').repeat(MAX_CONFLICTS + 1));
    assert.equal(conflicts.length, MAX_CONFLICTS);
    assert.deepEqual(problems, [{ line: 3 * MAX_CONFLICTS, kind: 'too-many-conflicts', limit: MAX_CONFLICTS }]);
  });

  it('refuses a text past the limit on markers', () => {
    const text = (markers) => twoWay('', '') + '-------\n'.repeat(markers - 3);
    assert.equal(parse(text(MAX_MARKERS)).length, 1);
    assert.deepEqual(scan(text(MAX_MARKERS + 1)), {
      conflicts: [],
      problems: [{ line: MAX_MARKERS, kind: 'too-many-markers', limit: MAX_MARKERS }],
    });
  });
});
