import { diffArrays } from 'diff';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { diff } from '../../../src/merge/diff';
import { mergeRegions, within } from '../../../src/merge/regions';
import { numbered, randomLines, SEEDED, someLines } from './texts';

/** Checks that the hunks turn `a` into `b`, and returns how many tokens they add and remove. */
function checkedSize(a: string[], b: string[]) {
  let [inA, inB, size] = [0, 0, 0];
  diff(a, b).forEach(({ aStart, aEnd, bStart, bEnd }, index) => {
    assert.ok(index === 0 || aStart > inA, 'hunks do not touch');
    assert.deepEqual(a.slice(inA, aStart), b.slice(inB, bStart));
    size += aEnd - aStart + bEnd - bStart;
    [inA, inB] = [aEnd, bEnd];
  });
  assert.deepEqual(a.slice(inA), b.slice(inB));
  return size;
}

describe('diff', () => {
  it('is true and shortest on small inputs', () => {
    const property = fc.property(someLines, someLines, (a, b) => {
      const changes = diffArrays(a, b).filter(({ added, removed }) => added || removed);
      assert.equal(checkedSize(a, b), changes.flatMap(({ value }) => value).length);
    });
    fc.assert(property, SEEDED);
  });

  it('puts an insertion as low as it can stand', () => {
    assert.deepEqual(diff([...'xza-c'], [...'yza-a-c']).at(-1), { aStart: 4, aEnd: 4, bStart: 4, bEnd: 6 });
  });

  it('does not cut a rewritten passage at a blank line', () => {
    const blanks = numbered(10, () => '');
    const passage = (prefix: string) => [...blanks, ...numbered(11, (at) => (at === 5 ? '' : prefix + at))];
    assert.deepEqual(diff(passage('old'), passage('new')), [{ aStart: 10, aEnd: 21, bStart: 10, bEnd: 21 }]);
  });

  it('keeps a deletion next to the insertion that replaces it', () => {
    assert.deepEqual(diff([...'aaaaa'], [...'aXaYa']), [
      { aStart: 1, aEnd: 2, bStart: 1, bEnd: 2 },
      { aStart: 3, aEnd: 4, bStart: 3, bEnd: 4 },
    ]);
  });

  for (const kinds of [2, 50, 5000]) {
    it(`is true on long unrelated texts of ${kinds} kinds of line`, () => {
      assert.ok(checkedSize(randomLines(5000, kinds, 1), randomLines(4000, kinds, 2)) < 9000);
    });
  }

  const texts = {
    unique: numbered(20_000, String),
    repetitive: randomLines(20_000, 3, 1),
    periodic: numbered(20_000, (index) => String(index % 7)),
  };
  for (const [name, lines] of Object.entries(texts)) {
    it(`finds 400 scattered deletions in ${name} text`, () => {
      const shorter = lines.filter((_, index) => index % 50 !== 25);
      assert.ok(checkedSize(lines, shorter) <= 440);
    });
  }
});

describe('mergeRegions', () => {
  const kinds = (base: string, ours: string, theirs: string) =>
    mergeRegions([...base], [...ours], [...theirs]).map(({ kind }) => kind);

  it('names who changed each stretch', () => {
    const changed = kinds('a-b+c*d', 'A-b+C*X', 'a-B+C*Y');
    assert.deepEqual(changed, ['ours', 'unchanged', 'theirs', 'unchanged', 'same', 'unchanged', 'conflict']);
  });

  it('lets changes that merely touch collide', () => {
    assert.deepEqual(kinds('ab', 'Ab', 'aB'), ['conflict']);
  });

  it('covers all three sequences, with true kinds', () => {
    const property = fc.property(someLines, someLines, someLines, (base, ours, theirs) => {
      const regions = mergeRegions(base, ours, theirs);
      for (const [name, tokens] of [
        ['base', base],
        ['ours', ours],
        ['theirs', theirs],
      ] as const) {
        assert.deepEqual(
          regions.flatMap((region) => within(tokens, region[name])),
          tokens,
        );
      }
      for (const region of regions) {
        const [b, o, t] = [within(base, region.base), within(ours, region.ours), within(theirs, region.theirs)];
        if (region.kind === 'unchanged' || region.kind === 'ours') assert.deepEqual(t, b);
        if (region.kind === 'unchanged' || region.kind === 'theirs') assert.deepEqual(o, b);
        if (region.kind === 'same') assert.deepEqual(o, t);
        if (region.kind === 'conflict') assert.notDeepEqual(o, t);
      }
    });
    fc.assert(property, SEEDED);
  });
});
