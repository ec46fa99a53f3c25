import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { findRepository } from '../../../src/vcs/find';
import { AUTHOR, type Files, TestRepository } from '../../support/repositories';
import { adopt, kinds, FIRST_LINE, lines, ONE_FILE, open, subjects, texts } from './open';

const AWKWARD = [`dïr/é '"&<>%41:@2.txt`, '[a]*?.txt', '-dash.txt'];
const each = (names: string[], content: (name: string) => Files[string]) =>
  Object.fromEntries(names.map((name) => [name, content(name)]));
const binary = (mark: number) => Buffer.from([0, mark, 0, 255, 1]);
const latin1 = (text: string) => Buffer.from(text, 'latin1');

const CASES = [
  ['git', 'merge'],
  ['hg', 'merge'],
  ['svn', 'merge'],
  ['svn', 'update'],
] as const;

for (const [system, operation] of CASES) {
  describe(`${system} ${operation}`, () => {
    it('is not merging once the working copy is deleted', async () => {
      const { work, repository } = await open({ system, operation, ...ONE_FILE });
      assert.equal(await repository.mayBeMerging(), true);
      work.remove();
      assert.equal(await repository.mayBeMerging(), false);
    });

    it('reads and resolves files of any name and encoding', async () => {
      // The glob would match `abc.txt` too.
      const version = (text: string) => ({
        ...each([...AWKWARD, 'abc.txt'], (name) => `${text} ${name}\n`),
        latin: latin1(`${text} é`),
      });
      const base = { ...version('base'), clean: 'clean\n' };
      const { work, repository } = await open({
        system,
        operation,
        base,
        ours: version('ours'),
        theirs: version('theirs'),
      });
      assert.equal(await repository.mayBeMerging(), true);
      assert.deepEqual(
        await kinds(repository),
        each([...AWKWARD, 'abc.txt', 'latin'], () => 'text'),
      );
      assert.deepEqual(await texts(repository, work.path('latin'), 'latin1'), ['base é', 'ours é', 'theirs é']);
      writeFileSync(work.path('untracked'), '');
      for (const name of ['clean', 'untracked', 'no/such'])
        assert.equal(await repository.versions(work.path(name)), undefined);
      await assert.rejects(repository.keep(work.path('clean'), 'theirs'), /records no conflict in .*clean/);

      for (const name of AWKWARD) {
        const marked = work.read(name);
        assert.deepEqual(
          await texts(repository, work.path(name)),
          ['base', 'ours', 'theirs'].map((text) => `${text} ${name}\n`),
        );
        assert.deepEqual(await subjects(repository, work.path(name), 'theirs', FIRST_LINE), ['theirs 1']);
        await repository.markResolved(work.path(name));
        assert.equal(work.read(name), marked);
      }
      assert.deepEqual(await kinds(repository), { 'abc.txt': 'text', latin: 'text' });
      const remembered = system === 'svn' ? undefined : ['base -dash.txt\n', 'ours -dash.txt\n', 'theirs -dash.txt\n'];
      assert.deepEqual(await texts(repository, work.path('-dash.txt')), remembered);
    });

    it('classes each conflict and keeps either side of it', async () => {
      const rows = {
        text: ['base\n', 'ours\n', 'theirs\n', 'text'],
        binary: [binary(1), binary(2), binary(3), 'binary'],
        weDeleted: ['we\n', null, 'they changed\n', 'deleted-by-ours'],
        theyDeleted: ['they\n', 'we changed\n', null, 'deleted-by-theirs'],
        added: [null, 'our new\n', 'their new\n', system === 'svn' ? 'tree' : 'text'],
      } as const;
      const files = Object.entries(rows).flatMap(([kind, row]) =>
        (['ours', 'theirs'] as const).map((side) => ({ name: `-${kind} [é]@${side}`, side, row })),
      );
      const column = (index: number, list = files) =>
        Object.fromEntries(list.map(({ name, row }) => [name, row[index]]));
      const base = column(
        0,
        files.filter(({ row }) => row[0] !== null),
      );
      const { work, repository } = await open({ system, operation, base, ours: column(1), theirs: column(2) });
      assert.deepEqual(await kinds(repository), column(3));

      for (const { name, side } of files) await repository.keep(work.path(name), side);
      assert.deepEqual(await kinds(repository), {});
      const wasMerge = (await repository.operation()).kind === 'merge';
      assert.equal(wasMerge, operation === 'merge');
      work.run('commit', '-m', 'resolved');
      assert.equal(await repository.mayBeMerging(), false);
      const committed = work.run(...{ git: ['ls-files', '-z'], hg: ['files'], svn: ['list', '-rHEAD'] }[system]);
      for (const { name, side, row } of files) {
        const kept = row[side === 'ours' ? 1 : 2];
        const actual = existsSync(work.path(name)) ? readFileSync(work.path(name)) : null;
        assert.deepEqual(actual, kept && Buffer.from(kept), name);
        assert.equal(committed.includes(name), kept !== null, name);
      }
    });

    it('finds the commits that touched or deleted lines', async () => {
      const { work, repository } = await open({
        system,
        operation,
        base: { f: lines('first a b c d e f g h i j last') },
        ours: [{ f: lines('first a b OURS d e f g H i j last') }, { f: lines('first a b OURS d e f g H i j LAST') }],
        theirs: [
          { f: lines('first a b C d e f g h i j last') },
          { f: lines('first a b C d e f g i j last') },
          { f: lines('first new new2 a b C d e f g i j last') },
          { f: lines('first new new2 a b THEIRS d e f g i j last') },
          { f: lines('new new2 a b THEIRS d e f g i j last') },
          { f: lines('new new2 a b THEIRS d e f g i j') },
        ],
      });
      const touching = (side: 'ours' | 'theirs', start: number, end: number) =>
        subjects(repository, work.path('f'), side, { start, end });
      assert.deepEqual(await touching('theirs', 4, 5), ['theirs 4', 'theirs 1']);
      assert.deepEqual(await touching('theirs', 6, 7), []);
      assert.deepEqual(await touching('theirs', 9, 9), ['theirs 2']);
      assert.deepEqual(await touching('theirs', 0, 0), ['theirs 5']);
      assert.deepEqual(await touching('theirs', 11, 11), ['theirs 6']);
      assert.deepEqual(await touching('ours', 3, 4), operation === 'update' ? [] : ['ours 1']);

      const [commit] = await repository.commits(work.path('f'), 'theirs', FIRST_LINE);
      assert.equal(commit.author, AUTHOR);
      assert.match(commit.id, /^(r\d+|[0-9a-f]{40})$/);
      assert.equal(Math.round((Date.now() - commit.date.getTime()) / 3_600_000), 0);
    });
  });
}

for (const system of ['git', 'hg', 'svn'] as const) {
  describe(`${system} without conflicts`, () => {
    it('is found and known to be at rest without its tool', async () => {
      const { work } = await adopt(new TestRepository(system));
      const repository = await findRepository(work.path('sub/f'), { [system]: work.path('no-such-tool') });
      assert.equal(repository?.system, system);
      assert.equal(repository.root, work.root);
      assert.equal(await repository.mayBeMerging(), false);
      work.commit({ f: 'one\n', gone: 'two\n' }, 'base');
      work.change({ f: 'changed\n', added: 'new\n', gone: null });
      if (system === 'svn') work.run('propset', 'note', '((merge) (text (', 'f');
      assert.equal(await repository.mayBeMerging(), false);
      await assert.rejects(repository.markResolved(work.path('f')), { message: /no-such-tool/ });
    });
  });
}

for (const system of ['git', 'hg'] as const) {
  describe(`${system} history`, () => {
    const text = (word: string) => lines(`${word} b c d e f g h`);

    it('follows a rename on either side', async () => {
      const { work, repository } = await open({
        system,
        base: { a: text('baseA'), b: lines('baseB 1 2 3 4 5 6 7 8') },
        ours: [{ a: text('ours'), b: lines('ours 1 2 3 4 5 6 7 8') }, { a2: { from: 'a' } }],
        theirs: [{ a: text('theirs'), b: lines('theirs 1 2 3 4 5 6 7 8') }, { b2: { from: 'b' } }],
      });
      assert.deepEqual(await kinds(repository), { a2: 'text', b2: 'text' });
      assert.deepEqual(await texts(repository, work.path('a2')), ['baseA', 'ours', 'theirs'].map(text));
      for (const name of ['a2', 'b2']) {
        for (const side of ['ours', 'theirs'] as const) {
          assert.deepEqual(await subjects(repository, work.path(name), side, FIRST_LINE), [`${side} 1`]);
        }
      }
    });

    it('gives each ancestor of a criss-cross, through a rename', async () => {
      const long = (word: string) => text(word) + 'a line that makes the rename plain\n'.repeat(20);
      const { work, repository } = await open({
        system,
        operation: 'criss-cross',
        base: { f: long('base') },
        ancestors: [{ f: long('one') }, { f: long('two') }],
        ours: { g: { from: 'f', content: long('ours') } },
        theirs: { f: long('theirs') },
      });
      const ancestors = (await repository.versions(work.path('g')))?.ancestors ?? [];
      assert.deepEqual(ancestors.map(({ bytes }) => bytes.toString()).sort(), [long('one'), long('two')]);
      for (const { name } of ancestors)
        assert.match(work.run('log', system === 'git' ? '-1' : '-r', name), /ancestor \d/);
    });

    it('gives add/add an empty base, sees binary on any one side, and keeps a side once resolved', async () => {
      const { work, repository } = await open({
        system,
        base: { o: 'base\n', t: 'base\n', b: binary(1) },
        ours: { new: 'ours\n', o: binary(2), t: 'ours\n', b: 'ours\n' },
        theirs: { new: 'theirs\n', o: 'theirs\n', t: binary(3), b: 'theirs\n' },
      });
      assert.deepEqual(await kinds(repository), { new: 'text', o: 'binary', t: 'binary', b: 'binary' });
      assert.deepEqual(await texts(repository, work.path('new')), ['', 'ours\n', 'theirs\n']);
      assert.deepEqual(await subjects(repository, work.path('new'), 'ours', FIRST_LINE), ['ours 1']);
      await repository.markResolved(work.path('new'));
      await repository.keep(work.path('new'), 'theirs');
      assert.equal(work.read('new'), 'theirs\n');
    });
  });
}
