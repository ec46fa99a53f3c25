import fc from 'fast-check';
import assert from 'node:assert/strict';
import { joinWords } from '../../../src/merge/words';
import { Change } from '../../../src/slides/edits/change';
import { giveUp } from '../../../src/slides/edits/merges';
import { mergeEdits } from '../../../src/slides/edits/edit';

const line = fc
  .array(fc.constantFrom('a', 'b', 'cd', ' ', '\t', '(', ','), { maxLength: 6 })
  .map((words) => words.join(''));
const lines = fc.array(line, { maxLength: 6 });
const check = (property) => fc.assert(property, { seed: 5, numRuns: 300 });

describe('edits', () => {
  it('give the side back, by lines and by words', () => {
    check(
      fc.property(lines, lines, (base, side) => {
        const change = new Change(base, side);
        for (const edits of [change.lineEdits(), change.pairedEdits(), change.singleEdits()]) {
          assert.deepEqual(mergeEdits(base, edits, [], giveUp), side);
          assert.deepEqual(mergeEdits(base, edits, edits, giveUp), side);
        }
        const { wording, layout } = change.spacedEdits();
        assert.deepEqual(joinWords(mergeEdits(change.spacedBase(), [...wording, ...layout], [], giveUp)), side);
      }),
    );
  });

  it('merge the same whichever side is first, unless they overlap', () => {
    check(
      fc.property(lines, lines, lines, (base, ours, theirs) => {
        const [one, two] = [ours, theirs].map((side) => new Change(base, side).pairedEdits());
        assert.deepEqual(mergeEdits(base, one, two, giveUp), mergeEdits(base, two, one, giveUp));
      }),
    );
  });
});
