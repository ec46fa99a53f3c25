import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { lines, merged, open } from './open';

const text = (name: string, first = 'a', last = 'z') => lines(`${first} ${`${name} `.repeat(12)}${last}`);
const SCENARIO = {
  base: {
    conflict: 'base\n',
    binary: '\0base',
    gone: 'gone\n',
    old: text('moved'),
    both: text('both'),
    onlyTheirs: 'base\n',
    fine: 'base\n',
    untouched: 'untouched\n',
  },
  ours: {
    conflict: 'ours\n',
    binary: '\0ours',
    gone: null,
    moved: { from: 'old', content: text('moved', 'A') },
    both: text('both', 'A'),
  },
  theirs: {
    conflict: 'theirs\n',
    binary: '\0theirs',
    gone: 'changed\n',
    old: text('moved', 'a', 'Z'),
    both: text('both', 'a', 'Z'),
    onlyTheirs: 'theirs\n',
    fine: 'theirs\n',
    added: 'added\n',
  },
};
// Whoever resolved it took our whole file wherever they could.
const RESULT = {
  conflict: 'ours\n',
  binary: '\0ours',
  gone: 'changed\n',
  moved: text('moved', 'A'),
  onlyTheirs: 'base\n',
  untouched: 'edited\n',
  added: null,
};
const sides = (name: string) => [text(name), text(name, 'A'), text(name, 'a', 'Z')];
const CONFLICTED = {
  binary: [true, true, true, true, true],
  conflict: [true, 'base\n', 'ours\n', 'theirs\n', 'ours\n'],
  gone: [true, 'gone\n', null, 'changed\n', 'changed\n'],
};
const CHANGED = {
  added: [false, null, null, 'added\n', null],
  moved: [false, ...sides('moved'), text('moved', 'A')],
  onlyTheirs: [false, 'base\n', 'base\n', 'theirs\n', 'base\n'],
  untouched: [false, 'untouched\n', 'untouched\n', 'untouched\n', 'edited\n'],
};

async function marked(repository, commit?: string) {
  return String((await repository.mergedFiles(commit)).find(({ path }) => path.endsWith('conflict')).marked);
}

describe('the files to review', () => {
  for (const operation of ['merge', 'rebase', 'rebase-apply', 'cherry-pick', 'stash'] as const) {
    it(`in a git ${operation}`, async () => {
      const { work, repository } = await open({ ...SCENARIO, operation });
      assert.deepEqual(Object.keys(await merged(repository)), Object.keys(CONFLICTED));
      work.change(RESULT);
      assert.deepEqual(await merged(repository), { ...CONFLICTED, ...CHANGED });
      assert.match(await marked(repository), /^<{7} .*\nours\n={7}\ntheirs\n>{7}/);
      if (operation !== 'merge') return;

      writeFileSync(work.path('fine'), 'not staged\n');
      assert.deepEqual((await merged(repository)).fine, [
        false,
        'base\n',
        'base\n',
        'theirs\n',
        'not staged\n',
        'theirs\n',
      ]);
      work.run('commit', '-m', 'The merge');
      assert.deepEqual(await merged(repository), {});
      const merges = (await repository.recentMerges?.()) ?? [];
      assert.deepEqual(
        merges.map(({ subject }) => subject),
        ['The merge'],
      );
      assert.deepEqual(await merged(repository, merges[0].id), { ...CONFLICTED, ...CHANGED });
      assert.match(await marked(repository, 'HEAD'), /^<{7} /);
      await assert.rejects(merged(repository, 'topic'), /topic is not a merge of two commits/);
      await assert.rejects(merged(repository, '--all'), /There is no commit --all/);
    });
  }

  it('in a Mercurial merge, and in its commit', async () => {
    const { work, repository } = await open({ ...SCENARIO, system: 'hg', config: { 'ui.origbackuppath': '.hg/orig' } });
    await repository.keep(work.path('gone'), 'theirs');
    work.change(RESULT);
    work.run('resolve', '--mark', '--all');
    const byLines = { both: [true, ...sides('both'), text('both', 'A', 'Z')], moved: CHANGED.moved.with(0, true) };
    assert.deepEqual(await merged(repository), { ...CONFLICTED, ...byLines });
    work.run('commit', '-m', 'The merge');
    const merges = (await repository.recentMerges?.()) ?? [];
    assert.deepEqual(
      merges.map(({ subject }) => subject),
      ['The merge'],
    );
    assert.deepEqual(await merged(repository, merges[0].id), { ...CONFLICTED, ...CHANGED, ...byLines });
    await assert.rejects(merged(repository, 'topic'), /topic is not a merge of two commits/);
    await assert.rejects(merged(repository, "no' such"), /There is no commit no' such/);
  });
});
