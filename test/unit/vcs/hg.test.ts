import assert from 'node:assert/strict';
import { appendFileSync, cpSync, renameSync, truncateSync } from 'node:fs';
import { findRepository } from '../../../src/vcs/find';
import { kinds, found, ONE_FILE, open, subjects } from './open';

describe('hg', () => {
  it('keeps either side where a file meets a folder', async () => {
    const { work, repository } = await open({
      system: 'hg',
      config: { 'experimental.merge.checkpathconflicts': 'yes' },
      base: { other: '\n' },
      ours: { '-a': 'file\n' },
      theirs: { '-a/inner': 'inner\n' },
    });
    assert.deepEqual(await kinds(repository), { '-a': 'tree' });
    const copy = `${work.root} copy`;
    cpSync(work.root, copy, { recursive: true });

    await repository.keep(work.path('-a'), 'ours');
    assert.equal(work.run('files'), '-a\nother\n');
    assert.equal(work.read('-a'), 'file\n');
    assert.deepEqual(await kinds(repository), {});
    await (await found(copy)).keep(`${copy}/-a`, 'theirs');
    assert.equal(work.run('--cwd', copy, 'files'), '-a/inner\nother\n');
  });

  it('changes and downloads nothing when LFS content is missing', async () => {
    const config = { 'extensions.lfs': '', 'lfs.track': 'all()', 'experimental.lfs.disableusercache': 'yes' };
    const { work } = await open({ ...ONE_FILE, system: 'hg', config });
    const objects = work.path('.hg/store/lfs/objects');
    renameSync(objects, work.store);
    appendFileSync(work.path('.hg/hgrc'), `[lfs]\nurl = file://${work.store}\n`);
    const marked = work.read('f');
    // The extension would stay loaded in a command server.
    const repository = (await findRepository(work.root)) ?? assert.fail();
    await assert.rejects(
      repository.keep(work.path('f'), 'theirs'),
      /LFS content of that version of f has not been downloaded/,
    );
    assert.equal(work.read('f'), marked);
    assert.equal(work.run('resolve', '--list'), 'U f\n');
  });

  it('gives no commits for uncommitted lines, and names a damaged record', async () => {
    const { work, repository } = await open({
      ...ONE_FILE,
      system: 'hg',
      operation: 'update',
      ours: { f: '1\n2\n3\n' },
    });
    assert.deepEqual(await subjects(repository, work.path('f'), 'ours', { start: 2, end: 3 }), []);
    truncateSync(work.path('.hg/merge/state2'), 100);
    assert.equal(await repository.mayBeMerging(), true);
    await assert.rejects(repository.unresolved(), { message: /state2, is damaged/ });
  });
});
