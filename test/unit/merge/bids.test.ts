import assert from 'node:assert/strict';
import { analyzeAll, text, versionsOf } from './texts';
import { inRepository, TOOLS } from './tools';

/** A file of values far enough apart for each to be a conflict of its own. */
const file = (values: string) => text(values.replace(/ /g, (_, at) => ` ${at}a ${at}b ${at}c ${at}d `));

describe('bids', () => {
  for (const tool of TOOLS) {
    it(`decide each conflict of a criss-cross history in ${tool}`, () => {
      inRepository(tool, (repository) => {
        const root = repository.commit(file('r0 r1 r2 r3 r4'));
        const left = repository.commit(file('t0 o1 o2 l3 x4'), root);
        const right = repository.commit(file('x0 x1 t2 m3 t4'), root);
        const sides = { ours: file('o0 o1 o2 o3 o4'), theirs: file('t0 t1 t2 t3 t4') };
        const ours = repository.commit(sides.ours, left, right);
        const theirs = repository.commit(sides.theirs, right, left);
        const working = repository.merge(ours, theirs);
        const versions = { ...sides, base: repository.base(), ancestors: repository.ancestors(ours, theirs) };

        const results = analyzeAll(versions, working).map(({ conflict, bids, winner }) => {
          const bidOf = (name: string) => bids.find(({ ancestor }) => ancestor === name);
          const described = [left, right].map(bidOf).map(({ base, outcome }) => `${base}: ${outcome}`);
          return [conflict.ours[0], [...described, winner]] as const;
        });
        const expected = {
          o0: ['t0: ours', 'x0: merge', 'ours'],
          o1: ['o1: theirs', 'x1: merge', 'theirs'],
          o2: ['o2: theirs', 't2: ours', undefined],
          o3: ['l3: merge', 'm3: merge', undefined],
          o4: ['x4: merge', 't4: ours', 'ours'],
        };
        // Mercurial merges against one ancestor, which settles the values for which that one bids a side.
        const settled = tool === 'git' ? [] : versions.base.startsWith('t0') ? ['o0', 'o1', 'o2'] : ['o2', 'o4'];
        assert.deepEqual(
          results,
          Object.entries(expected).filter(([value]) => !settled.includes(value)),
        );
      });
    });
  }

  const working = text('a <<<<<<< o ======= >>>>>>> z');
  const analysis = (...ancestors: string[]) =>
    analyzeAll(
      { ...versionsOf('a b z', 'a o z', 'a z'), ancestors: ancestors.map((name) => ({ name, text: text(name) })) },
      working,
    )[0];

  it('let a side that all ancestors bid win', () => {
    assert.equal(analysis('a o z', 'top a o z').winner, 'theirs');
    assert.equal(analysis('a z', 'a z end').winner, 'ours');
  });

  it('take an ancestor without the file as an empty base', () => {
    assert.deepEqual(analysis('', 'a b z').bids[0].base, []);
  });

  it('need several ancestors', () => {
    assert.deepEqual(analysis('a o z').bids, []);
  });
});
