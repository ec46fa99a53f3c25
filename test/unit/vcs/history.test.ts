import assert from 'node:assert/strict';
import { TestRepository } from '../../support/repositories';
import { adopt, lines, open, subjects } from './open';

for (const system of ['git', 'hg'] as const) {
  describe(`what a side did, in ${system}`, () => {
    it('is credited to the commit that did it, not to the merge that brought it in', async () => {
      const { work, repository } = await adopt(new TestRepository(system));
      const commit = (words: string, subject: string) => work.commit({ f: lines(words) }, subject);
      const pull = (branch: string) => {
        work.goTo('topic');
        work.run('merge', ...(system === 'git' ? ['--no-ff', '--no-commit'] : []), branch);
        work.run('commit', '-m', 'Merge pull request');
      };
      commit('a b c d e f g h i j k l', 'base');
      work.branch('topic');
      work.commit({ other: 'other\n' }, 'Unrelated');
      work.branch('first');
      commit('a b d e f g h i j k l', 'Delete c');
      pull('first');
      // This time the file changes on both branches.
      work.branch('second');
      commit('a b d e f g h j k l', 'Delete i');
      commit('a b d e f g h j k L', 'Change l');
      work.goTo('topic');
      commit('1 2 3 4 5 a b d E f g h i j k l', 'Change e');
      pull('second');
      work.goTo('main');
      commit('ours', 'ours');
      work.attempt('merge', 'topic');
      const touching = (start: number, end: number) => subjects(repository, work.path('f'), 'theirs', { start, end });
      assert.deepEqual(await touching(7, 7), ['Delete c']);
      assert.deepEqual(await touching(12, 12), ['Delete i']);
      assert.deepEqual((await touching(8, 15)).sort(), ['Change e', 'Change l', 'Delete i']);
      if (system === 'hg') return;
      work.run('merge', '--abort');
      work.attempt('cherry-pick', '-m1', 'topic');
      assert.deepEqual(await touching(14, 15), ['Change l']);
    });

    it('is found where lines or a whole file moved to', async () => {
      const moved = ['function total(items) {', '  const sum = add(items[0], $x.*);', '  return sum * rate;', '}'];
      const helper = Array.from({ length: 10 }, (_, index) => `helper line ${index}`);
      const text = (...parts: string[][]) => `${parts.flat().join('\n')}\n`;
      const kept = lines('one two three four five six');
      const target = 'dïr/a "new" file';
      const { work, repository } = await open({
        system,
        base: { f: text(moved), [target]: kept, copy: text(moved), old: text(helper) },
        ours: { f: text(moved.with(2, '  return sum;')), [target]: `ours\n${kept}`, old: text(helper, ['more']) },
        theirs: {
          f: '',
          [target]: kept + text(moved.map((line) => `\t${line}`)),
          few: text([moved[0], '}']),
          old: null,
          rewritten: text(helper.slice(0, 4), Array(30).fill('something else')),
        },
      });
      const find = (side: 'ours' | 'theirs', wanted: string[]) =>
        repository.findAddedLines?.(work.path('f'), side, wanted);
      assert.deepEqual(await find('theirs', moved), [{ path: work.path(target), line: 7 }]);
      assert.deepEqual(await find('ours', moved), []);
      assert.deepEqual(await find('theirs', ['}', '']), []);
      assert.equal((await repository.describeSides?.(work.path('old')))?.movedTo.theirs, work.path('rewritten'));
    });
  });
}
