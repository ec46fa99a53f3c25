import assert from 'node:assert/strict';
import { needs } from '../../support/needs';
import { type Files, makeRepository, type TestRepository } from '../../support/repositories';
import { numberedFile, WITH_CLEAN_CHANGE } from '../../support/review';
import { cli, json, refuses, reviewed, start, useCommand } from './command';

const [BASE, OURS, THEIRS] = WITH_CLEAN_CHANGE;
const RIGHT = numberedFile({ 1: 'ours\ntheirs', 9: 'clean change' });
const rebasing = (theirs: Files[], operation: 'rebase' | 'rebase-apply' = 'rebase') =>
  makeRepository({ operation, base: { a: BASE }, ours: { a: OURS }, theirs });

function carryOn(work: TestRepository, a: string) {
  work.change({ a });
  work.run('rebase', '--continue');
}

describe('conflict-slides review --rebase', () => {
  useCommand();

  for (const operation of ['rebase', 'rebase-apply'] as const) {
    it(`finds the commits of a ${operation}, also after later ones, and says which`, () => {
      const work = rebasing([{ b: 'b\n' }, { a: THEIRS }], operation);
      refuses(work.root, 'review --rebase', /HEAD is on no branch/);
      const [theirs, ours] = work.run('rev-parse', 'topic', 'main').split('\n');
      carryOn(work, numberedFile({ 1: 'ours\ntheirs' }));
      const commit = work.run('rev-parse', 'HEAD').trim();
      work.commit({ b: 'later\n' }, `rebase (finish): refs/heads/topic onto ${theirs}`);
      const files = [{ path: 'a', findings: [{ kind: 'lost', side: 'theirs', line: 11, lines: ['clean change'] }] }];
      assert.deepEqual(json(work.root, 'review --rebase'), { reviews: [{ commit, ours, theirs, files }] });
      const named = [commit, theirs, ours].map((id) => id.slice(0, 7)).join('.*');
      assert.match(cli(work.root, 'review --rebase').stdout, new RegExp(`^Reviewing the rebase of topic.*${named}`));
      work.goTo('main');
      refuses(work.root, 'review --rebase', /The reflog of main has no finished rebase/);
    });
  }

  for (const position of [0, 1]) {
    it(`shows a skipped commit as lost, even if all of it conflicted, at place ${position}`, () => {
      const work = rebasing([{ b: 'b\n' }].toSpliced(position, 0, { a: numberedFile({ 1: 'theirs' }) }));
      work.run('rebase', '--skip');
      assert.deepEqual(reviewed(work.root, '--rebase'), [1, 'a lost theirs theirs']);
      assert.match(cli(work.root, 'review --rebase').stdout, new RegExp(`Left out: \\w+ theirs ${position + 1}`));
    });
  }

  it('passes commits that were reworded and squashed', () => {
    needs('sh');
    const work = rebasing([{ b: 'b\n' }, { a: THEIRS }, { c: 'c\n' }]);
    work.run('rebase', '--abort');
    const todo = "sed -i.old -e '1s/pick/reword/' -e '2s/pick/fixup/'";
    start('git', ['rebase', '--interactive', 'main'], work.root, {
      env: { GIT_SEQUENCE_EDITOR: todo, GIT_EDITOR: 'echo new >' },
    });
    carryOn(work, numberedFile({ 1: 'ours', 9: 'clean change' }));
    assert.equal(work.run('log', '--format=%s', 'main..'), 'theirs 3\nnew\n');
    assert.deepEqual(reviewed(work.root, '--rebase'), [0, 'a dropped theirs theirs']);
  });

  it('passes first commits that the new base has, squashed into one', () => {
    const work = rebasing([{ a: OURS }, { b: 'b\n' }, { c: 'c\n' }]);
    work.run('reset', '--hard', 'ORIG_HEAD');
    work.goTo('main');
    work.change({ b: 'b\n' });
    work.run('commit', '--amend', '-m', 'squashed');
    work.run('rebase', 'main', 'topic');
    assert.equal(work.run('log', '--format=%s', 'main..'), 'theirs 3\n');
    assert.deepEqual(reviewed(work.root, '--rebase'), [0]);
  });

  it('reviews a pull that rebased', () => {
    const work = rebasing([{ a: THEIRS }]);
    work.run('rebase', '--abort');
    work.attempt('pull', '--rebase', '.', 'main');
    carryOn(work, RIGHT);
    assert.deepEqual(reviewed(work.root, '--rebase'), [0]);
  });

  for (const [how, first] of [
    ['HEAD^', { b: 'left behind\n' }],
    ['lower', { a: THEIRS }],
  ] as const) {
    it(`does not guess after --onto main ${how}, and gives a command that settles it`, () => {
      const work = rebasing([first, { c: 'c\n' }, { a: RIGHT }]);
      work.run('rebase', '--abort');
      work.run('reset', '--hard', 'HEAD^');
      if (how === 'lower') work.run('branch', how, 'HEAD^');
      work.run('rebase', '--onto', 'main', how);
      refuses(work.root, 'review --rebase', /the reflog does not say/);
      const [, args] = /review (.* --base \w+)/.exec(cli(work.root, 'review --rebase').stderr) ?? [];
      assert.deepEqual(reviewed(work.root, args), [0]);
    });
  }
});
