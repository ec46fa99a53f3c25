import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parse } from '../../../src/markers/parse';
import { printConflict } from '../../../src/markers/print';
import { only, sample, textOf } from './support';

const lines = fc.array(fc.constantFrom('a', 'b', '', ' c', '-d', '+e', '\t😀', '=', '<p>', '\uFEFFf'), {
  maxLength: 5,
});
const label = fc.constantFrom('HEAD', 'working copy', 'fac6341 (Fix <b>)', '$(icon) [x](command:y)');
const fossilLabels = parse(sample('fossil-basic'))[0].labels;

function drafts(dialect) {
  const manySides = /^(jj|darcs|pijul)/.test(dialect);
  return fc.integer({ min: 2, max: manySides ? 4 : 2 }).chain((count) => {
    const baseCount = dialect.startsWith('jj') ? count - 1 : /^(merge|pijul)$/.test(dialect) ? 0 : 1;
    const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
    const labels = {
      fossil: fc.constant(fossilLabels),
      darcs: fc.constant({}),
      perforce: fc.constant({ ours: 'YOURS //o', base: 'ORIGINAL //b#1', theirs: 'THEIRS //t#2' }),
      pijul: fc.constant({
        end: '1',
        ...(count > 2 ? { sides: Array(count).fill('1') } : { ours: '1 [A]', theirs: '1 [B]' }),
      }),
    }[dialect];
    const named =
      count > 2
        ? { sides: list(label, count), bases: list(label, baseCount) }
        : { ours: label, theirs: label, ...(baseCount > 0 && { base: label }) };
    const jjEnds = dialect.startsWith('jj') && { start: fc.constant('conflict 1 of 1'), end: fc.constant('ends') };
    const fixedSize = { perforce: 4, darcs: 7, pijul: 7 }[dialect];
    return fc.record({
      sides: list(lines, count),
      bases: list(lines, baseCount),
      labels: labels ?? fc.record({ ...named, ...jjEnds }),
      markerSize: fixedSize ? fc.constant(fixedSize) : fc.constantFrom(7, 8, 32),
      snapshot: fc.nat(count - 1),
    });
  });
}

describe('printConflict', () => {
  for (const dialect of [
    'merge',
    'diff3',
    'mergediff',
    'jj-diff',
    'jj-snapshot',
    'fossil',
    'perforce',
    'darcs',
    'pijul',
  ]) {
    it(`then parse is the identity in ${dialect}`, () => {
      const identity = fc.property(drafts(dialect), (draft) => {
        const printed = printConflict(draft, dialect);
        const read = only(`above\n${textOf(printed)}below\n`);
        assert.deepEqual(
          [read.dialect, read.sides, read.bases, read.labels, read.markerSize, read.found, read.ambiguous],
          [dialect, draft.sides, draft.bases, { ...draft.labels }, draft.markerSize, printed, false],
        );
      });
      fc.assert(identity, { seed: 1, numRuns: 300 });
    });
  }

  it("writes Mercurial's own mergediff, in both orders", () => {
    for (const conflict of parse(sample('hg-mergediff-both-orders'))) {
      assert.deepEqual(printConflict(conflict, 'mergediff'), conflict.found);
    }
  });

  it('makes ours the diff on a tie', () => {
    const printed = printConflict({ sides: [['o'], ['t']], bases: [['b']], labels: {}, markerSize: 7 }, 'mergediff');
    assert.deepEqual(printed, ['<<<<<<<', '-------', '+++++++', '-b', '+o', '=======', 't', '>>>>>>>']);
  });
});
