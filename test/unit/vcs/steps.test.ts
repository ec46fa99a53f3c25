import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import type { Repository } from '../../../src/vcs/repository';
import { type Files, TestRepository } from '../../support/repositories';
import { adopt, FIRST_LINE, kinds, merged, ONE_FILE, open, subjects } from './open';

const NAMES = ['a', 'b', 'c', 'd'];
const all = (word: string) => Object.fromEntries(NAMES.map((name) => [name, `${word}\n`]));
const MESSAGES = ['First\n\nA body.', 'Clean', 'Becomes empty', '#12 Fix\n\n# A heading', 'Last'];
const CHANGES: Files[] = [{ a: 'theirs\n' }, { e: 'new\n' }, { b: 'theirs\n' }, { c: 'theirs\n' }, { d: 'theirs\n' }];

/** Five commits on `topic`, of which all but the second conflict with `main`. Ends on `main`. */
async function series(system: 'git' | 'hg', config = {}) {
  const { work, repository } = await adopt(new TestRepository(system, { config }));
  work.batch(() => {
    work.commit(all('base'), 'base');
    work.branch('topic');
    CHANGES.forEach((files, index) => work.commit(files, MESSAGES[index]));
    work.goTo('main');
    work.commit(all('ours'), 'ours');
  });
  return { work, repository };
}

const steps = async (repository: Repository) => (await repository.steps?.()) ?? assert.fail('no steps');

describe('a series of commits', () => {
  const SERIES = [
    ['git', ['rebase', '--merge', 'main', 'topic'], {}],
    ['git', ['rebase', '--merge', 'main', 'topic'], { 'commit.cleanup': 'verbatim' }],
    ['git', ['rebase', '--apply', 'main', 'topic'], {}],
    ['git', ['cherry-pick', 'main..topic'], {}],
    ['hg', ['rebase', '--source=1', '--dest=main'], {}],
    ['hg', ['graft', '1:5'], {}],
  ] as const;

  for (const [system, command, config] of SERIES) {
    it(`goes to its end: ${[system, ...command, ...Object.keys(config)].join(' ')}`, async () => {
      const { work, repository } = await series(system, config);
      work.attempt(...command);
      const stops: string[] = [];
      for (const name of NAMES) {
        const { position, subject } = await repository.operation();
        stops.push(`${position?.number}/${position?.total} ${subject}`);
        const side = name === 'b' ? 'ours' : 'theirs';
        await repository.keep(work.path(name), side);
        assert.equal(await repository.mayBeMerging(), true);
        if (name === 'c') assert.deepEqual(Object.keys(await merged(repository)), ['c']);
        const next = (await steps(repository)).continue;
        if (system === 'git') assert.equal(!!next?.dropsCommit, name === 'b');
        work.take(next);
      }
      // A cherry-pick or graft keeps no count of the commits that it left out.
      const rest = command[0] === 'rebase' ? ['4/5 #12 Fix', '5/5 Last'] : ['3/4 #12 Fix', '4/4 Last'];
      assert.deepEqual(stops, ['1/5 First', '3/5 Becomes empty', ...rest]);
      assert.equal(await repository.mayBeMerging(), false);
      const log = system === 'git' ? ['log', '-z', '-4', '--format=%B'] : ['log', '-l4', '--template={desc}\\0'];
      const messages = work.run(...log).split('\0', 4);
      assert.deepEqual(
        messages.map((message) => message.trim()).reverse(),
        MESSAGES.filter((message) => message !== 'Becomes empty'),
      );
    });
  }

  it('skips a commit and aborts, in git', async () => {
    const { work, repository } = await series('git');
    for (const command of [['cherry-pick', 'main..topic'], SERIES[0][1], SERIES[2][1]]) {
      work.attempt(...command);
      work.take((await steps(repository)).skip);
      assert.deepEqual(await kinds(repository), { b: 'text' });
      work.take((await steps(repository)).abort);
      assert.equal(await repository.mayBeMerging(), false);
      assert.equal(work.run('status', '--short'), '');
    }
  });

  it('aborts, in Mercurial', async () => {
    const { work, repository } = await series('hg');
    for (const command of [['merge', 'topic'], SERIES[4][1], SERIES[5][1]]) {
      work.attempt(...command);
      work.take((await steps(repository)).abort);
      assert.equal(await repository.mayBeMerging(), false);
      assert.equal(work.read('a'), 'ours\n');
    }
  });

  it('goes on after a commit by hand, and leaves the editor to a reword that is still to come', async () => {
    const { work, repository } = await series('git');
    for (const command of [
      ['cherry-pick', 'main..topic'],
      ['-c', 'sequence.editor=sed -i.old 5s/pick/reword/', 'rebase', '-i', 'main', 'topic'],
    ]) {
      work.attempt(...command);
      work.commit({ a: 'by hand\n' }, 'By hand');
      const { continue: next, skip } = await steps(repository);
      assert.equal(skip, undefined);
      assert.equal('GIT_EDITOR' in (next?.env ?? {}), command[0] === 'cherry-pick');
      work.take(next);
      assert.deepEqual(await kinds(repository), { b: 'text' });
      work.take((await steps(repository)).abort);
    }
  });
});

describe('an operation that became empty', () => {
  for (const [system, operation] of [
    ['git', 'cherry-pick'],
    ['git', 'revert'],
    ['git', 'squash'],
    ['hg', 'revert'],
  ] as const) {
    it(`ends without a commit: ${system} ${operation}`, async () => {
      const { work, repository } = await open({ system, operation, ...ONE_FILE });
      await repository.keep(work.path('f'), 'ours');
      const next = (await steps(repository)).continue;
      assert.equal(next?.dropsCommit, true);
      work.take(next);
      assert.equal(await repository.mayBeMerging(), false);
      assert.match(work.run('log', system === 'git' ? '-1' : '-l1'), /ours 1/);
    });
  }
});

describe('git', () => {
  it('names what was started inside a paused rebase, and then the rebase again', async () => {
    const { work, repository } = await adopt(new TestRepository('git'));
    work.commit({ f: 'base\n' }, 'base');
    work.change({ f: 'stashed\n' });
    work.run('stash');
    work.branch('side');
    work.commit({ f: 'side\n' }, 'side');
    work.goTo('main');
    for (const word of ['one', 'two', 'three']) work.commit({ f: `${word}\n` }, word);
    work.run('-c', 'sequence.editor=sed -i.old 2s/pick/edit/', 'rebase', '-i', 'HEAD~3');

    for (const [command, kind, credited] of [
      ['stash pop', 'stash', /^WIP on main/],
      ['revert HEAD~1', 'revert', /^one$/],
      ['cherry-pick side', 'cherry-pick', /^side$/],
      ['merge side', 'merge', /^side$/],
      ['merge --squash side', 'merge', /^side$/],
    ] as const) {
      work.attempt(...command.split(' '));
      assert.equal((await repository.operation()).kind, kind);
      assert.match((await subjects(repository, work.path('f'), 'theirs', FIRST_LINE)).join(), credited);
      work.take((await steps(repository)).abort);
      const { kind: outer, position } = await repository.operation();
      assert.deepEqual([outer, position], ['rebase', { number: 2, total: 3 }]);
    }
    work.take((await steps(repository)).continue);
    assert.equal(await repository.mayBeMerging(), false);
  });

  it('calls theirs by the head of an octopus merge that conflicts', async () => {
    const { work, repository } = await adopt(new TestRepository('git'));
    work.commit({ f: 'base\n' }, 'base');
    for (const [branch, files] of Object.entries<Files>({ a: { g: 'a\n' }, b: { f: 'b\n' } })) {
      work.branch(branch);
      work.commit(files, `on ${branch}`);
      work.goTo('main');
    }
    work.run('branch', 'another-name', 'b');
    work.commit({ f: 'ours\n' }, 'ours');
    work.attempt('merge', 'a', 'b');
    assert.deepEqual((await repository.operation()).names, { ours: 'main', theirs: 'b' });
    assert.deepEqual(await subjects(repository, work.path('f'), 'theirs', FIRST_LINE), ['on b']);
    assert.deepEqual(Object.keys(await merged(repository)), ['f']);
  });

  it("resolves files outside a sparse checkout's cone", async () => {
    const version = (word: string) => ({ 'in/f': 'same\n', 'out/f': `${word}\n`, 'out/g': `${word}\n` });
    const { work, repository } = await open({
      base: version('base'),
      ours: version('ours'),
      theirs: version('theirs'),
    });
    work.run('merge', '--abort');
    work.run('sparse-checkout', 'set', '--sparse-index', 'in');
    work.attempt('merge', 'topic');
    writeFileSync(work.path('out/f'), 'both\n');
    await repository.markResolved(work.path('out/f'));
    await repository.keep(work.path('out/g'), 'theirs');
    assert.equal(work.run('show', ':out/f', ':out/g'), 'both\ntheirs\n');
  });
});
