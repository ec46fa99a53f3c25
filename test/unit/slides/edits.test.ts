import fc from 'fast-check';
import assert from 'node:assert/strict';
import { joinWords } from '../../../src/merge/words';
import { Change } from '../../../src/slides/edits/change';
import { giveUp } from '../../../src/slides/edits/merges';
import { weave } from '../../../src/slides/edits/weave';

const line = fc
  .array(fc.constantFrom('a', 'b', 'cd', ' ', '\t', '(', ','), { maxLength: 6 })
  .map((words) => words.join(''));
const lines = fc.array(line, { maxLength: 6 });
const check = (property) => fc.assert(property, { seed: 5, numRuns: 300 });

describe('edits', () => {
  it('give the side back, at every grain', () => {
    check(
      fc.property(lines, lines, (base, side) => {
        const change = new Change(base, side);
        for (const edits of [change.lineEdits(), change.pairedEdits(), change.singleEdits()]) {
          assert.deepEqual(weave(base, edits, [], giveUp), side);
          assert.deepEqual(weave(base, edits, edits, giveUp), side);
        }
        const { wording, layout } = change.spacedEdits();
        assert.deepEqual(joinWords(weave(change.spacedBase(), [...wording, ...layout], [], giveUp)), side);
      }),
    );
  });

  it('merge the same whichever side is first, unless they overlap', () => {
    check(
      fc.property(lines, lines, lines, (base, ours, theirs) => {
        const [one, two] = [ours, theirs].map((side) => new Change(base, side).pairedEdits());
        assert.deepEqual(weave(base, one, two, giveUp), weave(base, two, one, giveUp));
      }),
    );
  });
});
