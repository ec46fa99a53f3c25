import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from '../../src/markers/parse';
import { JujutsuRepository } from '../../src/vcs/jj/repository';
import { withStandInForCode } from '../support/mergeTool';
import { FIRST_LINE, found, kinds, lines, subjects, texts } from '../unit/vcs/open';
import { isOwnWork } from '../unit/vcs/ownWork';
import { Workspace } from './workspace';

async function open(work: Workspace, path = work.root) {
  const repository = await found(path);
  assert.ok(repository instanceof JujutsuRepository);
  return repository;
}

const TWICE = ['base 1 2 3 base 4 5 6 7', 'ours 1 2 3 ours 4 5 6 clean', 'theirs 1 2 3 theirs 4 5 6 7'].map(lines);
const rebased = ([base, ours, theirs] = TWICE, options = {}) =>
  new Workspace(options).fork({ f: base }, { main: { f: ours }, topic: { f: theirs } }).rebase();
const nameOf = (work: Workspace, revision: string) => `${work.log(revision, 'change_id.short(8)')} "${revision}"`;
const withFirstResolved = (text: string) => text.replace(parse(text)[0].found.join('\n'), 'resolved');

for (const colocated of [true, false]) {
  describe(`a jj rebase, ${colocated ? 'colocated with git' : 'with a store of its own'}`, () => {
    let work: Workspace;
    let repository: JujutsuRepository;
    before(async () => (repository = await open((work = rebased(TWICE, { colocated })))));

    it('is read without a snapshot or a new operation', async () => {
      const names = { ours: nameOf(work, 'main'), theirs: nameOf(work, 'topic') };
      const changeId = work.log('main', 'change_id');
      const path = work.path('f');
      assert.equal(await isOwnWork(repository, path), false);
      const marked = work.read('f');
      work.write({ f: 'a saved preview\n' });
      const state = () => [
        readdirSync(work.path('.jj/repo/op_store/operations')),
        readFileSync(work.path('.jj/working_copy/tree_state')),
      ];
      const before = state();

      assert.equal(await repository.mayBeMerging(), true);
      assert.deepEqual(await kinds(repository), { f: 'text' });
      assert.deepEqual(await repository.operation(), { kind: 'rebase', own: 'theirs', names, nextStep: 'jj squash' });
      assert.deepEqual(await texts(repository, path), TWICE);
      const [commit, ...more] = await repository.commits(path, 'ours', FIRST_LINE);
      assert.deepEqual([commit.id, commit.subject, commit.author, more], [changeId, 'main', 'Test Author', []]);
      assert.deepEqual(await subjects(repository, path, 'theirs', FIRST_LINE), ['topic']);
      assert.deepEqual(await subjects(repository, path, 'ours', { start: 1, end: 2 }), []);
      assert.equal(await isOwnWork(repository, path), true);
      assert.deepEqual(await repository.stack(), { conflicted: true });
      assert.equal(await repository.restoreConflict(path), false);
      assert.deepEqual(state(), before);
      work.write({ f: marked });
    });

    it('keeps its versions while it is resolved bit by bit, and ends with the next step', async () => {
      const path = work.path('f');
      work.write({ f: withFirstResolved(work.read('f')) });
      await assert.rejects(repository.markResolved(path), /jj still has a conflict in .*f\./);
      assert.deepEqual(await texts(repository, path), TWICE);

      work.write({ f: withFirstResolved(work.read('f')) });
      await repository.markResolved(path);
      assert.deepEqual([await repository.mayBeMerging(), await kinds(repository)], [false, {}]);
      assert.deepEqual(await texts(repository, path), TWICE);
      const { kind, nextStep } = await repository.operation();
      assert.deepEqual([kind, nextStep], ['rebase', 'jj squash']);

      const { executable, args } = (await repository.steps()).continue;
      execFileSync(executable, args, { cwd: work.root, stdio: 'pipe' });
      assert.equal(work.log('conflicts()', 'change_id'), '');
      assert.deepEqual(await repository.operation(), { kind: 'unknown', names: {} });
      assert.deepEqual([await texts(repository, path), await repository.stack()], [undefined, { conflicted: false }]);
    });
  });
}

describe('a jj conflict', () => {
  it('of each kind is listed, and either side can be kept', async () => {
    const odd = '-a "b" \\ é*|(c)\n.txt';
    const both = (text: string) => ({ [odd]: `${text}\n`, image: `${text}\0`, link: { link: text } });
    const work = new Workspace()
      .fork(
        { ...both('b'), lost: 'b\n', gone: 'b\n', place: 'b\n' },
        {
          main: { ...both('o'), lost: null, gone: 'o\n', place: null, 'place/f': 'o\n', added: 'o\n', run: 'same\n' },
          topic: { ...both('t'), lost: 't\n', gone: null, place: 't\n', added: 't\n', run: { program: 'same\n' } },
        },
      )
      .rebase();
    const expected = {
      [odd]: 'text',
      added: 'text',
      gone: 'deleted-by-theirs',
      image: 'binary',
      link: 'binary',
      lost: 'deleted-by-ours',
      place: 'tree',
      run: 'tree',
    };
    const repository = await open(work);
    assert.deepEqual(await kinds(repository), expected);
    assert.deepEqual(await texts(repository, work.path('added')), ['', 'o\n', 't\n']);
    assert.equal(await texts(repository, work.path('link')), undefined);
    await assert.rejects(repository.markResolved(work.path('link')), /keep one side's whole file/);
    await assert.rejects(repository.keep(work.path('other'), 'ours'), /records no conflict/);

    for (const side of ['ours', 'theirs'] as const) {
      for (const name of Object.keys(expected)) {
        if (side === 'ours') assert.equal(await isOwnWork(repository, work.path(name)), false, name);
        await repository.keep(work.path(name), side);
      }
      const ours = side === 'ours';
      assert.deepEqual(await kinds(repository), {});
      assert.deepEqual(
        [odd, 'added', 'image', ours ? 'gone' : 'lost', ours ? 'place/f' : 'place'].map((name) => work.read(name)),
        ['\n', '\n', '\0', '\n', '\n'].map((end) => side[0] + end),
      );
      assert.equal(readlinkSync(work.path('link')), side[0]);
      assert.equal(existsSync(work.path(ours ? 'lost' : 'gone')), false);
      assert.equal(Boolean(statSync(work.path('run')).mode & 0o100), !ours);
    }
  });

  it('with three sides names them in the order of the markers, and keeps any', async () => {
    const sides = { one: { f: '1\n', g: '1\n' }, two: { f: '2\n' }, three: { f: '3\n', g: '3\n' } };
    const work = new Workspace().fork({ f: 'b\n', g: 'b\n' }, sides);
    work.jj('new', 'one', 'two', 'three');
    const repository = await open(work);
    assert.deepEqual(await kinds(repository), { f: 'text', g: 'text' });
    assert.deepEqual(await repository.operation(), { kind: 'unknown', names: {} });
    assert.deepEqual(parse(work.read('f'))[0].sides, [['1'], ['2'], ['3']]);
    assert.deepEqual(
      await repository.sidesOf(work.path('f')),
      Object.keys(sides).map((side) => ({ name: nameOf(work, side), exists: true })),
    );
    assert.equal(await texts(repository, work.path('f')), undefined);
    assert.deepEqual(parse(work.read('g'))[0].sides, [['1'], ['3']]);
    assert.deepEqual(await texts(repository, work.path('g')), ['b\n', '1\n', '3\n']);
    await repository.keep(work.path('f'), 2);
    assert.deepEqual([work.read('f'), await kinds(repository)], ['3\n', { g: 'text' }]);
    assert.equal((await repository.operation()).kind, 'merge');
  });

  it('comes back to jj after a snapshot took a saved preview for its resolution', async () => {
    const work = new Workspace()
      .fork({ f: TWICE[0], g: 'b\n' }, { main: { f: TWICE[1], g: 'o\n' }, topic: { f: TWICE[2], g: 't\n' } })
      .rebase();
    const repository = await open(work);
    const path = work.path('f');
    const oneLeft = withFirstResolved(work.read('f'));
    for (const command of ['status', 'status', 'new']) {
      work.write({ f: withFirstResolved(oneLeft) });
      work.jj(command);
      assert.equal(await repository.restoreConflict(path), false);
      work.write({ f: oneLeft });
      assert.equal(work.conflictedFiles(), 'g', 'by itself, jj takes the markers for text');
      assert.equal(await repository.restoreConflict(path), true);
      assert.deepEqual([work.conflictedFiles(), work.read('f')], ['f g', oneLeft]);
      assert.deepEqual(await texts(repository, path), TWICE);
      assert.deepEqual(await kinds(repository), { f: 'text', g: 'text' });
      assert.equal((await repository.operation()).own, 'theirs');
    }
  });

  it('has wider markers than those that its file quotes, which stay text', async () => {
    const quote = '<<<<<<< a\n1\n||||||| b\n2\n=======\n3\n>>>>>>> c\n';
    const work = rebased(['b\n', 'o\n', 't\n'].map((line) => quote + line));
    const repository = await open(work);
    const path = work.path('f');
    assert.equal((await repository.versions(path))?.markerSize, 11);
    work.write({ f: `${quote}o\n` });
    await repository.markResolved(path);
    assert.equal((await repository.versions(path))?.markerSize, 11);
    assert.equal(await repository.restoreConflict(path), false);
  });

  it('leads through a stack, earliest revision first', async () => {
    const work = new Workspace()
      .fork({ f: 'b\n', g: 'b\n' }, { main: { f: 'o\n', g: 'o\n' }, topic: { f: 't\n' } })
      .commit('second', 'topic', { g: 't\n' })
      .commit('third', 'second', { h: 't\n' });
    work.jj('rebase', '--source=topic', '--destination=main');
    const repository = await open(work);
    assert.equal((await repository.operation()).nextStep, undefined, 'a described change is not squashed away');
    for (const [subject, name] of [
      ['topic', 'f'],
      ['second', 'g'],
    ]) {
      const { earliest } = await repository.stack();
      assert.equal(earliest?.subject, subject);
      await repository.startOn(earliest);
      assert.deepEqual(await kinds(repository), { [name]: 'text' });
      await repository.keep(work.path(name), 'theirs');
      work.jj('squash');
    }
    assert.deepEqual([await repository.stack(), work.log('conflicts()', 'change_id')], [{ conflicted: false }, '']);
  });

  it('keeps a side of several files at once, with the mode that merged cleanly', async () => {
    const sides = { main: { a: 'o\n', run: 'o\n' }, topic: { a: 't\n', run: { program: 't\n' } } };
    const work = new Workspace().fork({ a: 'b\n', run: 'b\n' }, sides).rebase();
    await (await open(work)).keep([work.path('a'), work.path('run')], 'ours');
    const modes = work.jj('file', 'list', '--ignore-working-copy', '-T=path ++ " " ++ executable ++ "\\n"');
    assert.deepEqual([work.read('a'), work.read('run'), modes], ['o\n', 'o\n', 'a false\nrun true\n']);
    assert.equal(work.conflictedFiles(), '');
  });

  it('is reviewed while it is resolved, and as a merge afterwards', async () => {
    const moved = 'a line that moves to another file\n';
    const work = new Workspace().fork(
      { f: 'b\n', clean: 'b\n', same: 'b\n', old: moved },
      {
        main: { f: 'o\n', clean: 'o\n', same: 'o\n', old: null, new: moved + 'more\n'.repeat(50) },
        topic: { f: 't\n', old: `${moved}t\n` },
      },
    );
    work.jj('new', '-m=merge', 'main', 'topic');
    const repository = await open(work);
    assert.deepEqual(await repository.steps(), {});
    const { ours, theirs, movedTo } = await repository.describeSides(work.path('old'));
    assert.deepEqual(
      [ours, String(theirs.bytes), theirs.size, theirs.commit.subject, movedTo.ours],
      [undefined, `${moved}t\n`, moved.length + 2, 'topic', work.path('new')],
    );
    assert.deepEqual(await repository.findAddedLines(work.path('old'), 'ours', [moved.trim()]), [
      { path: work.path('new'), line: 0 },
    ]);

    const marked = work.read('f');
    work.write({ f: 'resolved\n', clean: 'b\n', old: null });
    await repository.markResolved(work.path('f'));
    const review = async (revision?: string) =>
      (await repository.mergedFiles(revision))
        .filter(({ path }) => [work.path('clean'), work.path('f'), work.path('same')].includes(path))
        .map(({ conflicted, isText, base, ours, theirs, result }) => [
          conflicted,
          isText,
          ...[base, ours, theirs, result].map(String),
        ]);
    const expected = [
      [false, true, 'b\n', 'o\n', 'b\n', 'b\n'],
      [true, true, 'b\n', 'o\n', 't\n', 'resolved\n'],
    ];
    assert.deepEqual(await review(), expected);
    assert.equal(String((await repository.mergedFiles()).find(({ path }) => path === work.path('f')).marked), marked);
    work.jj('new');
    const [merge, ...more] = await repository.recentMerges();
    assert.deepEqual([merge.subject, more, await review()], ['merge', [], []]);
    assert.deepEqual(await review(merge.id), expected);
  });

  it('of a revert credits the reverted revision, and can be read from a second workspace', async () => {
    const work = new Workspace().fork({ f: 'b\n' }, { main: { f: 'o\n' } }).commit('later', 'main', { f: 'l\n' });
    work.jj('revert', '-r=main', '--destination=later');
    work.jj('workspace', 'add', '-r=later+', 'second');
    const path = work.path('second/f');
    const repository = await open(work, path);
    assert.equal(repository.root, work.path('second'));
    assert.deepEqual(await texts(repository, path), ['o\n', 'l\n', 'b\n']);
    assert.equal((await repository.operation()).kind, 'revert');
    assert.deepEqual(await subjects(repository, path, 'theirs', FIRST_LINE), ['main']);
    assert.deepEqual(await subjects(repository, path, 'ours', FIRST_LINE), ['later']);
  });

  it('is handed to `code --wait` by the documented merge tool, and stays if its markers do', () => {
    const page = readFileSync(join(__dirname, '../../docs/jujutsu.md'), 'utf8');
    const work = rebased(['b\n', 'o\n', 't\n']);
    work.write({ '.jj/slides.toml': /```toml\n(.*?)```/s.exec(page)[1] });
    const resolve = ['resolve', '--config-file=.jj/slides.toml'];
    assert.throws(() => withStandInForCode('jj', resolve, work.root, 'true'), /unchanged/);
    assert.equal(work.conflictedFiles(), 'f');
    assert.deepEqual(parse(withStandInForCode('jj', resolve, work.root))[0].sides, [['o'], ['t']]);
    assert.deepEqual([work.read('f'), work.conflictedFiles()], ['resolved\n', '']);
  });
});
