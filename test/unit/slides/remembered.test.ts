import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ResolutionStore } from '../../../src/editor/documents/resolutionStore';
import { parseResolutions, pastBounds, withResolution } from '../../../src/slides/remembered/record';
import { withRemembered } from '../../../src/slides/remembered/slide';
import { situationOf, suggest } from '../../../src/slides/suggest';
import { temporaryFolder } from '../../support/repositories';

const DAY = 24 * 60 * 60 * 1000;
const words = (text: string) => (text ? text.split(' ') : []);
const conflict = (ours: string, theirs: string, above = 'above', below = 'below') => ({
  sides: [words(ours), words(theirs)],
  path: 'a.txt',
  above,
  below,
});

describe('remembered resolutions', () => {
  let folder: string;
  let store: ResolutionStore;
  const open = (path = folder) => new ResolutionStore(path, (error) => assert.fail(error as Error));
  const onlyFile = () => join(folder, ...readdirSync(folder));
  beforeEach(() => (store = open((folder = temporaryFolder()))));
  afterEach(() => rmSync(folder, { recursive: true }));

  it('come back in another window, with the sides in either order, for their own repository', () => {
    const other = open();
    assert.equal(other.recall('/repo', conflict('o', 't')), undefined);
    store.remember('/repo', conflict('o', 't'), ['both']);
    other.remember('/repo', conflict('x', 'y'), []);
    assert.deepEqual(other.recall('/repo', conflict('t', 'o')), ['both']);
    assert.deepEqual(store.recall('/repo', conflict('x', 'y')), []);
    assert.equal(store.recall('/other', conflict('o', 't')), undefined);
  });

  it('come back in a marker style that moves shared lines out, or in', () => {
    store.remember('/repo', conflict('s o e', 's t e'), words('s new e'));
    assert.deepEqual(store.recall('/repo', conflict('o', 't', 's', 'e')), ['new']);
    assert.deepEqual(store.recall('/repo', conflict('\uFEFFs t e', '\uFEFFs o e')), words('s new e'));
    store.remember('/repo', conflict('s x', 's y'), []);
    assert.deepEqual(store.recall('/repo', conflict('s x', 's y')), []);
    assert.equal(store.recall('/repo', conflict('x', 'y', 's')), undefined);
  });

  it('tell conflicts with the same sides apart by their place', () => {
    store.remember('/repo', conflict('o', 't', 'first'), ['o']);
    store.remember('/repo', conflict('o', 't', 'second'), ['t']);
    const recalled = ['first', 'second', 'third'].map((above) => store.recall('/repo', conflict('o', 't', above)));
    assert.deepEqual(recalled, [['o'], ['t'], ['t']]);
  });

  it('are as before once a choice is taken back', () => {
    const takeBackFirst = store.remember('/repo', conflict('o', 't'), ['right']);
    store.remember('/repo', conflict('o', 't'), ['wrong'])();
    store.remember('/repo', conflict('o', 't'), ['right'])();
    assert.deepEqual(store.recall('/repo', conflict('o', 't')), ['right']);
    takeBackFirst();
    assert.deepEqual(readdirSync(folder), []);
  });

  it('keep the format of version 1', () => {
    store.remember('/repo', conflict('o', 't'), ['both']);
    assert.deepEqual(readdirSync(folder), ['816fc349d3faebf805d1bed7-93ac663536984a34e4e3240a.json']);
    assert.equal(
      readFileSync(onlyFile(), 'utf8').replace(/"time":\d+/, '"time":0'),
      '{"version":1,"resolutions":[{"place":"0cd80e46a8236de1bee72d20","time":0,"lines":["both"]}]}',
    );
  });

  it('leave a file of another version alone, and write over a damaged one', async () => {
    store.remember('/repo', conflict('o', 't'), ['both']);
    const later = '{"version":2,"resolutions":"anything"}';
    writeFileSync(onlyFile(), later);
    utimesSync(onlyFile(), 0, 0);
    store.remember('/repo', conflict('o', 't'), ['again']);
    await store.prune();
    assert.deepEqual([store.recall('/repo', conflict('o', 't')), await store.clear()], [undefined, 0]);
    assert.equal(readFileSync(onlyFile(), 'utf8'), later);
    writeFileSync(onlyFile(), '{"version":1,"reso');
    store.remember('/repo', conflict('o', 't'), ['again']);
    assert.deepEqual(store.recall('/repo', conflict('o', 't')), ['again']);
  });

  it('are deleted when old, and cleared for one repository or all', async () => {
    store.remember('/old', conflict('o', 't'), []);
    utimesSync(onlyFile(), 0, 0);
    await store.prune();
    for (const root of ['/a', '/b', '/c']) store.remember(root, conflict('o', 't'), []);
    assert.deepEqual([await store.clear('/a'), await store.clear(), readdirSync(folder)], [1, 2, []]);
  });

  it('are bounded in age, number and size', () => {
    const aged = (days: number) => ({ place: '', time: (100 - days) * DAY, lines: [String(days)] });
    const text = JSON.stringify({ version: 1, resolutions: [aged(89), aged(91), { lines: [1] }] });
    assert.deepEqual(parseResolutions(text, 100 * DAY), [aged(89)]);
    assert.equal(Array.from({ length: 20 }, (_, days) => aged(days)).reduce(withResolution, []).length, 8);
    assert.deepEqual(withResolution([], { ...aged(0), lines: ['x'.repeat(200_000)] }), []);
    const files = (count: number, size: number) => Array.from({ length: count }, (_, time) => ({ time, size }));
    assert.deepEqual(pastBounds(files(5001, 1), DAY), [{ time: 0, size: 1 }]);
    assert.deepEqual(pastBounds(files(21, 2 ** 20), DAY), [{ time: 0, size: 2 ** 20 }]);
  });

  it('report a folder that cannot be written, and go on', () => {
    const failures: unknown[] = [];
    writeFileSync(join(folder, 'file'), '');
    const broken = new ResolutionStore(join(folder, 'file', 'store'), (error) => failures.push(error));
    broken.remember('/repo', conflict('o', 't'), []);
    assert.equal(broken.recall('/repo', conflict('o', 't')), undefined);
    assert.match(String(failures), /ENOTDIR/);
  });

  it('lead a ranked deck once, and move nothing in a fixed one', () => {
    const text = '<<<<<<< a\no\n=======\nt\n>>>>>>> b\n';
    const [deck, situation] = [suggest({ text, index: 0 }), situationOf({ text, index: 0 })];
    const ranked = withRemembered(deck, 'ranked', situation, ['t']);
    assert.deepEqual(
      [ranked.length, ranked[0].lines, ranked[0].label],
      [deck.length, ['t'], 'as you resolved it before'],
    );
    assert.deepEqual(withRemembered(deck, 'fixed', situation, ['t']), deck);
    assert.deepEqual(withRemembered(deck, 'fixed', situation, ['new']).at(-1).novel, [0]);
  });
});
