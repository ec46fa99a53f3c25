import assert from 'node:assert/strict';
import { mayBeMergingIn, stateFoldersAbove } from '../../../src/vcs/signs';
import { makeRepository } from '../../support/repositories';

describe('the signs of a merge', () => {
  it('are read in each working copy above a folder, a linked worktree included', async () => {
    const [base, ours, theirs] = ['b', 'o', 't'].map((text) => ({ 'in/a.txt': `${text}\n` }));
    const repository = makeRepository({ base, ours, theirs });
    repository.run('worktree', 'add', '--detach', 'linked');
    const signs = async (folder: string) => {
      const states = await stateFoldersAbove(repository.path(folder));
      return Promise.all(states.slice(0, folder === 'in' ? 1 : 2).map(mayBeMergingIn));
    };
    assert.deepEqual([await signs('in'), await signs('linked/in')], [[true], [false, true]]);
    repository.run('merge', '--abort');
    assert.deepEqual(await signs('linked/in'), [false, false]);
  });
});
