import assert from 'node:assert/strict';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, relative } from 'node:path';
import { DiscardStore } from '../../../src/jobs/discarded/store';
import { workAtRisk } from '../../../src/jobs/discarded/workAtRisk';
import { reviewFiles } from '../../../src/jobs/review/reviewFiles';
import type { Side } from '../../../src/markers/conflict';
import { parse } from '../../../src/markers/parse';
import type { Repository } from '../../../src/vcs/repository';
import { needs } from '../../support/needs';
import { type Files, TestRepository } from '../../support/repositories';
import { adopt, kinds, lines, open, texts } from './open';
import { isOwnWork } from './ownWork';

const SIDES = ['ours', 'theirs'] as const;
const page = (first = 'a', last = 'z') => lines(`${first} b c d e f g h i j k l m n o p q ${last}`);

/** Changes files, and then does what `Files` cannot say. */
type Change = Files | ((work: TestRepository) => void);

async function merged(system: 'git' | 'hg', base: Files, ours: Change, theirs: Change, config = {}) {
  const work = new TestRepository(system, { config });
  const commit = (change: Change, subject: string) =>
    work.commit(typeof change === 'function' ? (change(work), {}) : change, subject);
  commit(base, 'base');
  work.branch('topic');
  commit(theirs, 'theirs');
  work.goTo('main');
  commit(ours, 'ours');
  work.attempt('merge', 'topic');
  return adopt(work);
}

const indexOf = (work: TestRepository) => work.run('ls-files', '--stage');
const names = (work: TestRepository) => work.run('ls-files').split('\n').filter(Boolean);
const isExecutable = (work: TestRepository, name: string) => (statSync(work.path(name)).mode & 0o100) !== 0;
const makeExecutable = (name: string, text: string) => (work: TestRepository) => {
  writeFileSync(work.path(name), text);
  chmodSync(work.path(name), 0o755);
};

/** The review agrees, nothing is left to stage, and nothing lies around. */
async function assertSettled(work: TestRepository, repository: Repository) {
  assert.deepEqual(await losses(repository), []);
  assert.doesNotMatch(work.run('status', '--porcelain'), /^.[^ ]/m);
}

/** What the review would hold against the result. */
async function losses(repository: Repository) {
  const reader = { decode: (_: string, bytes: Uint8Array) => Buffer.from(bytes).toString(), mergesByLines: () => true };
  const files = await reviewFiles(await repository.mergedFiles(), 'working', reader);
  return files.flatMap(({ path, findings }) =>
    findings.filter(({ kind }) => kind !== 'dropped').map(({ kind }) => `${kind} in ${path}`),
  );
}

async function effects(repository: Repository, name: string, side: Side) {
  const { replaced, deleted, moved } = await repository.effectsOfKeeping([join(repository.root, name)], side);
  return [replaced, deleted, moved].map((paths) =>
    paths
      .map((path) => relative(repository.root, path))
      .sort()
      .join(),
  );
}

/** Keeps a side and takes that back, as the editor's Undo does. */
async function keepAndUndo(work: TestRepository, repository: Repository, name: string, side: Side) {
  const state = () => [indexOf(work), work.run('status', '--porcelain'), work.run('diff', 'AUTO_MERGE')];
  const before = state();
  const { replaced, moved } = await repository.effectsOfKeeping([work.path(name)], side);
  const files = await workAtRisk({ repository, paths: [...replaced, ...moved], wholeFiles: true });
  const store = new DiscardStore(work.store);
  const { kept } = await store.around({ title: 'keep', resolves: true }, files, () =>
    repository.keep(work.path(name), side),
  );
  for (const file of kept.record.files) await kept.removeIfMade(file);
  for (const file of kept.record.files) await kept.putBack(file, true);
  await repository.markUnresolved(kept.record.files.map(({ path }) => path));
  assert.deepEqual(state(), before, `Undo of ${side}`);
}

describe('a file that each side moved to a name of its own', () => {
  const movedApart = (ours: string, theirs: string, base = page()) =>
    open({
      base: { old: base },
      ours: { left: { from: 'old', content: ours } },
      theirs: { right: { from: 'old', content: theirs } },
    });

  for (const [side, kept] of [
    ['ours', 'left'],
    ['theirs', 'right'],
  ] as const) {
    it(`gets the name of ${side}, and keeps its conflict and its clean change`, async () => {
      const { work, repository } = await movedApart(page('ours'), page('theirs', 'clean'));
      const [{ clash }] = await repository.unresolved();
      assert.deepEqual([await kinds(repository), clash[side].path], [{ left: 'tree' }, work.path(kept)]);
      assert.deepEqual(await effects(repository, 'old', side), ['', '', 'left,old,right']);
      await keepAndUndo(work, repository, 'left', side);

      await repository.keep(work.path('right'), side);
      assert.deepEqual(await kinds(repository), { [kept]: 'text' });
      assert.equal(work.run('status', '--porcelain').includes('??'), false);
      assert.deepEqual(await texts(repository, work.path(kept)), [page(), page('ours'), page('theirs', 'clean')]);
      const [conflict] = parse(work.read(kept));
      assert.deepEqual([conflict.sides, work.read(kept).endsWith('clean\n')], [[['ours'], ['theirs']], true]);
    });
  }

  it('is resolved by its name alone if the content merged cleanly', async () => {
    const { work, repository } = await movedApart(page('ours'), page('a', 'theirs'));
    await repository.keep(work.path('left'), 'ours');
    assert.deepEqual([names(work), work.read('left')], [['left'], page('ours', 'theirs')]);
    await assertSettled(work, repository);
  });

  it('takes along what the user did under the other name, and stages none of it', async () => {
    const { work, repository } = await movedApart(page('ours'), page('theirs'));
    writeFileSync(work.path('left'), page('mine'));
    assert.deepEqual(await effects(repository, 'left', 'theirs'), ['', '', 'left,old,right']);
    writeFileSync(work.path('right'), page('also mine'));
    assert.deepEqual(await effects(repository, 'left', 'theirs'), ['left', '', 'old,right']);
    rmSync(work.path('right'));
    writeFileSync(work.path('old'), 'a new file\n');
    await repository.keep(work.path('left'), 'theirs');
    assert.equal(work.read('old'), 'a new file\n');
    assert.deepEqual([await kinds(repository), work.read('right')], [{ right: 'text' }, page('mine')]);
    assert.equal(existsSync(work.path('left')), false);
  });

  it('leaves the content of a binary file as a choice of its own', async () => {
    const { work, repository } = await movedApart(page('\0ours'), page('\0theirs'), page('\0'));
    await repository.keep(work.path('left'), 'ours');
    assert.deepEqual(await kinds(repository), { left: 'binary' });
    await repository.keep(work.path('left'), 'theirs');
    assert.deepEqual([names(work), work.read('left')], [['left'], page('\0theirs')]);
  });

  it('is marked as it is only once one name is left', async () => {
    const { work, repository } = await movedApart(page('ours'), page('a', 'theirs'));
    const paths = ['old', 'left', 'right'].map((name) => work.path(name));
    await assert.rejects(repository.markResolved(paths), /One file is both left and right/);
    rmSync(work.path('left'));
    await repository.markResolved(paths);
    assert.deepEqual(names(work), ['right']);
  });

  it('leaves alone a name that the other side gave to a new file', async () => {
    const { work, repository } = await open({
      base: { old: page() },
      ours: { left: { from: 'old', content: page('ours') } },
      theirs: { right: { from: 'old', content: page('theirs') }, left: 'new\n' },
    });
    assert.deepEqual(await kinds(repository), { left: 'text', right: 'tree' });
    await repository.keep(work.path('right'), 'ours');
    assert.deepEqual(await kinds(repository), { left: 'text' });
    await repository.keep(work.path('left'), 'ours');
    assert.deepEqual([names(work), work.read('left')], [['left'], page('ours')]);
  });

  it('can also be a new file in a folder that the other side moved', async () => {
    const { work, repository } = await open({
      base: { 'old/page': page() },
      ours: { 'new/page': { from: 'old/page' } },
      theirs: { 'old/added': 'added\n' },
    });
    assert.deepEqual(await kinds(repository), { 'new/added': 'tree' });
    await keepAndUndo(work, repository, 'new/added', 'theirs');
    rmSync(work.path('old'), { recursive: true });
    writeFileSync(work.path('old'), 'mine\n');
    await assert.rejects(repository.keep(work.path('new/added'), 'theirs'), /old is in the way/);
    await repository.keep(work.path('new/added'), 'ours');
    assert.deepEqual([names(work), work.read('new/added')], [['new/added', 'new/page'], 'added\n']);
    assert.deepEqual(await losses(repository), []);
  });
});

describe('a file that is something else on the other side', () => {
  beforeEach(() => needs('sh'));
  const NAME = 'site~1.conf';
  const edit = { [NAME]: page('edited') };
  const OTHERS = {
    link: (work: TestRepository) => {
      rmSync(work.path(NAME));
      symlinkSync('elsewhere', work.path(NAME));
    },
    folder: (work: TestRepository) => {
      rmSync(work.path(NAME));
      mkdirSync(work.path(NAME));
      writeFileSync(work.path(`${NAME}/inner`), 'inner\n');
    },
  };

  for (const [type, change] of Object.entries(OTHERS)) {
    for (const side of SIDES) {
      it(`is one choice under its real name, between a file in ours and a ${type}: ${side}`, async () => {
        const { work, repository } = await merged('git', { [NAME]: page() }, edit, change);
        const [{ clash }] = await repository.unresolved();
        assert.deepEqual(
          [await kinds(repository), clash.ours.type, clash.theirs.type],
          [{ [NAME]: 'tree' }, 'file', type],
        );
        assert.equal(await isOwnWork(repository, work.path(NAME)), false);
        await keepAndUndo(work, repository, NAME, side);
        await repository.keep(work.path(side === 'ours' ? NAME : `${NAME}~HEAD`), side);
        assert.equal(work.run('write-tree'), work.run('rev-parse', side === 'ours' ? 'main^{tree}' : 'topic^{tree}'));
        if (side === 'theirs' && type === 'link') assert.equal(readlinkSync(work.path(NAME)), 'elsewhere');
        await assertSettled(work, repository);
      });
    }
  }

  it('names the files of a folder that goes, and never deletes an untracked one', async () => {
    const { work, repository } = await merged('git', { [NAME]: page() }, OTHERS.folder, edit);
    assert.equal((await effects(repository, NAME, 'theirs'))[1], `${NAME}/inner`);
    writeFileSync(work.path(`${NAME}/notes`), 'mine\n');
    await assert.rejects(repository.keep(work.path(NAME), 'theirs'), /notes is in the way/);
    assert.equal(work.read(`${NAME}/notes`), 'mine\n');
  });

  it('keeps a folder whole, with the files that went only to make room', async () => {
    const toFile = (work: TestRepository) => {
      rmSync(work.path('d'), { recursive: true });
      writeFileSync(work.path('d'), 'file\n');
    };
    const { work, repository } = await merged('git', { 'd/a': page(), 'd/b': 'b\n' }, { 'd/a': page('ours') }, toFile);
    assert.deepEqual(await kinds(repository), { d: 'tree' });
    for (const side of SIDES) await keepAndUndo(work, repository, 'd', side);
    await repository.keep(work.path('d'), 'ours');
    assert.equal(work.run('write-tree'), work.run('rev-parse', 'main^{tree}'));
    await assertSettled(work, repository);
  });

  it('is marked as it is only once the moved copy is gone', async () => {
    const { work, repository } = await merged('git', { [NAME]: page() }, edit, OTHERS.folder);
    const paths = [NAME, `${NAME}~HEAD`].map((name) => work.path(name));
    await assert.rejects(repository.markResolved(paths), /Git has moved one side of site~1.conf/);
    rmSync(paths[0], { recursive: true });
    renameSync(paths[1], paths[0]);
    await repository.markResolved(paths);
    assert.deepEqual(names(work), [NAME]);
    await assertSettled(work, repository);
  });

  it('is not suspected where a real file has such a name', async () => {
    const base = { 'notes/a': 'a\n', 'notes~HEAD': page() };
    const { repository } = await open({ base, ours: { 'notes~HEAD': page('ours') }, theirs: { 'notes~HEAD': null } });
    assert.deepEqual(await kinds(repository), { 'notes~HEAD': 'deleted-by-theirs' });
  });
});

describe('modes', () => {
  beforeEach(() => needs('sh'));

  for (const system of ['git', 'hg'] as const) {
    for (const side of SIDES) {
      it(`keeps the bit that the other side set, with the whole file of ${side} in ${system}`, async () => {
        const changes: Change[] = [{ run: page(side) }, makeExecutable('run', page('other'))];
        const [ours, theirs] = side === 'ours' ? changes : changes.toReversed();
        const { work, repository } = await merged(system, { run: page() }, ours, theirs);
        await repository.keep(work.path('run'), side);
        assert.deepEqual([work.read('run'), isExecutable(work, 'run')], [page(side), true]);
        if (system === 'git') await assertSettled(work, repository);
      });
    }
  }

  it('stages their bit where git does not trust the disk for it', async () => {
    const { work, repository } = await merged(
      'git',
      { run: page() },
      { run: page('ours') },
      makeExecutable('run', page('theirs')),
    );
    work.run('config', 'core.fileMode', 'false');
    chmodSync(work.path('run'), 0o644);
    await repository.markResolved(work.path('run'));
    assert.match(indexOf(work), /^100755 /);
  });

  it('needs a side for the mode of a file that both added, and marks the other files meanwhile', async () => {
    const theirs = (work: TestRepository) => {
      writeFileSync(work.path('f'), 'theirs\n');
      for (const name of ['run', 'same']) makeExecutable(name, `${name}\n`)(work);
    };
    const { work, repository } = await merged(
      'git',
      { f: 'base\n' },
      { f: 'ours\n', run: 'ours\n', same: 'same\n' },
      theirs,
    );
    await assert.rejects(
      repository.markResolved([work.path('f'), work.path('run')]),
      /run also has a conflict in its properties/,
    );
    assert.deepEqual(await kinds(repository), { run: 'text', same: 'tree' });
    await repository.markResolved(work.path('run'), 'theirs');
    await repository.keep(work.path('same'), 'ours');
    assert.match(indexOf(work), /^100755 .*\trun\n100644 .*\tsame$/m);
    assert.doesNotMatch(work.run('status', '--porcelain'), /^.[^ ]/m);
  });
});

describe('Subversion', () => {
  const moved = (ours: string) =>
    open({
      system: 'svn',
      operation: 'update',
      base: { f: page() },
      ours: { g: { from: 'f', content: ours } },
      theirs: { f: page('a', 'theirs') },
    });

  for (const step of ['keep', 'markResolved'] as const) {
    it(`carries their edit into a file that we moved, with ${step}`, async () => {
      const { work, repository } = await moved(page('ours'));
      await repository[step](work.path('f'), 'ours');
      assert.deepEqual([await kinds(repository), work.read('g')], [{}, page('ours', 'theirs')]);
      assert.match(work.run('status'), /moved to g/);
    });
  }

  it('keeps both edits under their name', async () => {
    const { work, repository } = await moved(page('ours'));
    await repository.keep(work.path('f'), 'theirs');
    assert.deepEqual([work.run('status'), work.read('f')], ['M       f\n', page('ours', 'theirs')]);
  });

  it('leaves a conflict of the moved file to the slides', async () => {
    const { work, repository } = await moved(page('a', 'ours'));
    const before = work.run('status');
    await assert.rejects(repository.keep(work.path('f'), 'theirs'), /conflicts with ours in g/);
    assert.deepEqual([work.run('status'), work.read('g')], [before, page('a', 'ours')]);
    await repository.keep(work.path('f'), 'ours');
    assert.deepEqual([await kinds(repository), parse(work.read('g')).length], [{ g: 'text' }, 1]);
  });

  it('needs a side for a property that conflicts as well as the text', async () => {
    const { work, repository } = await adopt(new TestRepository('svn'));
    const change = (word: string) => {
      work.change({ a: `${word}\n`, b: `${word}\n` });
      work.run('propset', 'owner', word, 'a', 'b');
    };
    for (const word of ['base', 'theirs']) {
      change(word);
      work.commit({}, word);
    }
    work.run('update', '-r2');
    change('ours');
    work.run('update', '--accept=postpone');
    await assert.rejects(repository.markResolved(work.path('a')), /a also has a conflict in its properties: owner/);
    for (const [name, side] of [
      ['a', 'ours'],
      ['b', 'theirs'],
    ] as const) {
      writeFileSync(work.path(name), 'resolved\n');
      await repository.markResolved(work.path(name), side);
      assert.deepEqual([work.read(name), work.run('propget', 'owner', name)], ['resolved\n', `${side}\n`]);
    }
    assert.deepEqual(await kinds(repository), {});
  });
});
