import assert from 'node:assert/strict';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jujutsuReads } from '../../src/markers/dialects/jujutsu';
import { parse } from '../../src/markers/parse';
import { minimized, restyled, reversed, reversedWithoutBase, withoutBase } from '../../src/markers/rewrite';
import { Workspace } from './workspace';

// The plain tests read these files. With CONFLICT_SLIDES_RECORD set, those that differ are written anew.
const FIXTURES = join(__dirname, '../fixtures');
const RECORD = Boolean(process.env.CONFLICT_SLIDES_RECORD);

const kiln = (peak: number, ramp: string) => `[kiln]\npeak = ${peak}\nramp = ${ramp}\nhold = 20\n`;
const guide = (peak: number) => `Firing\n=======\nHeat to ${peak}.\n`;
const BASE = { kiln: kiln(1200, 'fast'), guide: guide(1200), end: '[kiln]\npeak = 1200' };
const SIDES = {
  main: { kiln: kiln(1240, 'fast'), guide: guide(1240), end: '[kiln]\npeak = 1240' },
  topic: { kiln: kiln(1180, 'slow'), guide: guide(1180), end: '[kiln]\npeak = 1200\n' },
  third: { kiln: kiln(1210, 'even') },
};

function assertStored(name: string, text: string) {
  const withoutIds = (text: string) => text.replace(/[k-z]{8} [0-9a-f]{8}/g, 'IDS');
  const stored = () => withoutIds(readFileSync(join(FIXTURES, name), 'utf8'));
  if (RECORD && stored() !== withoutIds(text)) writeFileSync(join(FIXTURES, name), text);
  assert.equal(withoutIds(text), stored(), name);
}

describe('the real jj', () => {
  let work: Workspace;
  before(() => (work = new Workspace().fork(BASE, SIDES)));
  const show = (file: string, style = 'diff') =>
    work.jj('file', 'show', `--config=ui.conflict-marker-style=${style}`, file);
  const labels = () => {
    const [{ labels }] = parse(show('kiln'));
    return [labels.ours, labels.base, labels.theirs];
  };
  /** Runs a test's steps, and puts the repository back. */
  function undone<T>(steps: () => T) {
    const operation = work.jj('op', 'log', '--no-graph', '--limit=1', '-T=id');
    const result = steps();
    work.jj('op', 'restore', operation);
    return result;
  }

  it('writes the stored samples', () => {
    undone(() => {
      work.rebase();
      for (const style of ['diff', 'snapshot', 'git']) assertStored(`samples/jj-${style}.txt`, show('kiln', style));
      assertStored('samples/jj-diff-long-markers.txt', show('guide'));
      assertStored('samples/jj-diff-no-eol.txt', show('end'));
      for (const name of RECORD ? ['checkout', 'tree_state'] : []) {
        copyFileSync(work.path(`.jj/working_copy/${name}`), join(FIXTURES, 'jj', name));
      }
    });
    undone(() => {
      work.jj('new', 'main', 'topic', 'third');
      assertStored('samples/jj-diff-3-sides.txt', show('kiln'));
    });
  });

  it('writes the stored labels', () => {
    const steps = {
      merge: () => work.jj('new', 'main', 'topic'),
      rebase: () => work.rebase(),
      'rebase onto a merge': () => {
        work.commit('other', 'base', { other: 'other\n' });
        work.jj('rebase', '--source=topic', '--destination=main', '--destination=other');
        work.jj('new', 'topic');
      },
      squash: () => {
        work.jj('squash', '--from=topic', '--into=main', '--use-destination-message');
        work.jj('new', 'main');
      },
      'squash of some files': () => {
        work.jj('squash', '--from=topic', '--into=main', 'kiln');
        work.jj('new', 'main');
      },
      revert: () => {
        work.jj('revert', '-r=topic', '--destination=main');
        work.jj('new', 'main+');
      },
    };
    const found = Object.entries(steps).map(([name, step]) => [name, ...undone(() => (step(), labels()))].join('\n'));
    assertStored('jj/labels.txt', `${found.join('\n\n')}\n`);
  });

  it('reads back just the rewrites that `jujutsuReads` says it does', () => {
    const rewrites = [
      reversed,
      withoutBase,
      reversedWithoutBase,
      minimized,
      ...(['merge', 'diff3', 'mergediff'] as const).map((style) => (conflict) => restyled(conflict, style)),
    ];
    const kinds = { shared: ['b\n', 's\nl\n', 's\nr\n'], wide: [1, 2, 3].map(guide), bare: ['b', 'l\n', 'r'] };
    const version = (at: number) =>
      Object.fromEntries(
        Object.entries(kinds).flatMap(([kind, texts]) => rewrites.map((_, index) => [kind + index, texts[at]])),
      );
    const rewritten = new Workspace().fork(version(0), { main: version(1), topic: version(2) }).rebase();
    const readable = Object.keys(version(0)).filter((name) => {
      const before = rewritten.read(name);
      const [conflict] = parse(before);
      const text = before.replace(conflict.found.join('\n'), rewrites[Number(name.at(-1))](conflict).join('\n'));
      rewritten.write({ [name]: text });
      return parse(text).every(jujutsuReads);
    });
    assert.deepEqual(rewritten.conflictedFiles().split(' '), readable.sort());
    assert.deepEqual(
      readable.filter((name) => name.startsWith('shared')),
      ['shared0', 'shared5'],
    );
  });
});
