import assert from 'node:assert/strict';
import { operationFromLabels } from '../../../src/vcs/labels';
import type { Operation, System } from '../../../src/vcs/repository';
import type { Scenario } from '../../support/repositories';
import { FIRST_LINE, merged, ONE_FILE, open, subjects, texts } from './open';

type Summary = [kind: Operation['kind'], own?: Operation['own']];
type Case = [
  System,
  Scenario['operation'],
  known: Summary,
  names: RegExp,
  nextStep: string | undefined,
  fromLabels?: Summary,
];

const CASES: Case[] = [
  ['git', 'merge', ['merge', 'ours'], /^main topic$/, 'git commit', ['merge']],
  ['git', 'squash', ['merge', 'ours'], /^main topic$/, 'git commit', ['merge']],
  ['git', 'rebase', ['rebase', 'theirs'], /^main topic$/, 'git rebase --continue', ['cherry-pick']],
  ['git', 'rebase-apply', ['rebase', 'theirs'], /^main topic$/, 'git rebase --continue'],
  ['git', 'cherry-pick', ['cherry-pick'], /^main \w{7}$/, 'git cherry-pick --continue', ['cherry-pick']],
  ['git', 'revert', ['revert'], /^main \w{7}$/, 'git revert --continue', ['revert']],
  ['git', 'stash', ['stash', 'theirs'], /^main stash@\{0\}$/, 'git stash drop', ['stash', 'theirs']],
  ['hg', 'merge', ['merge', 'ours'], /^main topic$/, 'hg commit', ['merge', 'ours']],
  ['hg', 'rebase', ['rebase', 'theirs'], /^main topic$/, 'hg rebase --continue', ['rebase', 'theirs']],
  ['hg', 'cherry-pick', ['graft'], /^main topic$/, 'hg graft --continue', ['graft']],
  ['hg', 'revert', ['revert'], /^\w{12} \w{12}$/, 'hg commit'],
  ['hg', 'stash', ['stash', 'theirs'], /^\w{12} \w{12}$/, 'hg unshelve --continue', ['stash', 'theirs']],
  ['hg', 'update', ['update', 'ours'], /^ \w{12}$/, undefined, ['update', 'ours']],
  ['svn', 'merge', ['merge', 'ours'], /^trunk topic$/, 'svn commit', ['merge', 'ours']],
  ['svn', 'update', ['update', 'ours'], /^ r3$/, undefined, ['update', 'ours']],
];

const summary = (operation?: Operation) => operation && [operation.kind, ...(operation.own ? [operation.own] : [])];

describe('operations', () => {
  for (const [system, operation, known, names, nextStep, fromLabels] of CASES) {
    it(`${system} ${operation}`, async () => {
      const { work, repository } = await open({ system, operation, ...ONE_FILE });
      const path = work.path('f');
      const [, ours, theirs] = /^<{7} (.*)[^]*^>{7} (.*)/m.exec(work.read('f')) ?? assert.fail('no markers');
      assert.deepEqual(summary(operationFromLabels({ ours, theirs })), fromLabels);

      const actual = await repository.operation();
      assert.deepEqual(summary(actual), known);
      assert.match([actual.names.ours, actual.names.theirs].join(' '), names);
      assert.equal(actual.nextStep, nextStep);
      assert.equal(await repository.mayBeMerging(), true);
      assert.deepEqual(await texts(repository, path), ['base\n', 'ours\n', 'theirs\n']);
      assert.deepEqual(await subjects(repository, path, 'ours', FIRST_LINE), operation === 'update' ? [] : ['ours 1']);
      const incoming =
        operation === 'stash'
          ? /^(WIP on main: \w+|changes to:) base$/
          : operation === 'revert'
            ? /^base$/
            : /^theirs 1$/;
      assert.match((await subjects(repository, path, 'theirs', FIRST_LINE)).join(), incoming);

      await repository.keep(path, 'theirs');
      assert.equal(work.read('f'), 'theirs\n');
      assert.deepEqual(await repository.unresolved(), []);
      // Subversion and a git stash leave no sign on disk.
      const waits = system === 'hg' || (system === 'git' && operation !== 'stash');
      assert.equal(await repository.mayBeMerging(), waits);
      if (system !== 'svn') {
        const expected = ['base\n', 'ours\n', 'theirs\n', 'theirs\n'];
        assert.deepEqual(await merged(repository), { f: [true, ...expected] });
      }
      assert.equal((await repository.operation()).nextStep, nextStep);
      const steps = await repository.steps?.();
      if (!nextStep) return assert.deepEqual(steps, {});
      work.take(steps?.continue);
      assert.equal((await repository.operation()).kind, 'unknown');
      assert.equal(await repository.mayBeMerging(), false);
      assert.equal(work.read('f'), 'theirs\n');
      if (system === 'git') assert.doesNotMatch(work.run('log', '-1', '--format=%B'), /^#/m);
    });
  }
});

describe('operationFromLabels', () => {
  const read = (ours: string, theirs: string, base?: string) => operationFromLabels({ ours, base, theirs });

  it('takes names out of longer labels', () => {
    assert.deepEqual(read('HEAD:a b.txt', 'topic:c d.txt'), {
      kind: 'merge',
      names: { ours: 'HEAD', theirs: 'topic' },
    });
    assert.deepEqual(read('HEAD', 'parent of 1a2b3c4... Fix')?.names, { ours: 'HEAD', theirs: '1a2b3c4' });
    assert.deepEqual(read('dest:   4be1c09a77d2 - test: A', 'source: 0123456789ab - test: B'), {
      kind: 'rebase',
      names: { ours: '4be1c09a77d2', theirs: '0123456789ab' },
      own: 'theirs',
    });
    assert.deepEqual(read('.working.txt', '.merge-right.r3.txt')?.names, { theirs: 'r3' });
  });

  it('tells a checkout that carries changes from a merge of a branch named local', () => {
    assert.deepEqual(summary(read('topic', 'local')), ['update', 'theirs']);
    assert.deepEqual(summary(read('HEAD', 'local')), ['merge']);
  });

  it('does not take the subject of a patch for a branch', () => {
    assert.deepEqual(summary(read('HEAD', 'Typo', 'constructed merge base')), ['cherry-pick']);
    assert.equal(read('HEAD', 'docs: fix a typo'), undefined);
  });

  it('says nothing of labels that say nothing', () => {
    assert.equal(operationFromLabels({}), undefined);
    assert.equal(read('ours', 'theirs'), undefined);
    assert.equal(read('side #1', 'side #2'), undefined);
  });
});
