import assert from 'node:assert/strict';
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findRepository } from '../../../src/vcs/find';
import { needs } from '../../support/needs';
import { temporaryFolder, TestRepository } from '../../support/repositories';
import { adopt, kinds, found, ONE_FILE, open, texts } from './open';

describe('findRepository', () => {
  const outside = temporaryFolder();
  after(() => rmSync(outside, { recursive: true }));
  const nested = (text: string) => ({ 'sub/f': text, top: text });
  const NESTED = { base: nested('base\n'), ours: nested('ours\n'), theirs: nested('theirs\n') };
  const VERSIONS = ['base\n', 'ours\n', 'theirs\n'];

  it('finds nothing outside a working copy', async () => {
    assert.equal(await findRepository(join(outside, 'no/such/file')), undefined);
  });

  it('takes the nearest working copy, and passes folders that only look like one', async () => {
    const { work } = await adopt(new TestRepository('git'));
    const inner = await adopt(new TestRepository('hg', { folder: work.path('inner') }));
    assert.equal((await found(inner.work.path('f'))).system, 'hg');
    for (const name of ['.git', '.hg', '.svn']) mkdirSync(work.path(`empty/${name}`), { recursive: true });
    writeFileSync(work.path('empty/.svn/.git'), 'not a link');
    assert.equal((await found(work.path('empty/.svn/f'))).root, work.root);
  });

  for (const system of ['git', 'hg', 'svn'] as const) {
    it(`keeps the caller's spelling through links, in ${system}`, async () => {
      needs('sh');
      const { work } = await open({ system, ...NESTED });
      const [toRoot, toSub] = ['root', 'sub'].map((name) => join(outside, `${system} ${name}`));
      symlinkSync(work.root, toRoot);
      symlinkSync(work.path('sub'), toSub);

      const whole = await found(join(toRoot, 'sub/f'));
      assert.equal(whole.root, toRoot);
      assert.deepEqual(await kinds(whole), { 'sub/f': 'text', top: 'text' });

      const part = await found(toSub);
      assert.equal(part.root, work.root);
      assert.deepEqual(
        (await part.unresolved()).map(({ path }) => path),
        [join(toSub, 'f'), work.path('top')],
      );
      assert.deepEqual(await texts(part, join(toSub, 'f')), VERSIONS);
      await assert.rejects(part.versions(join(outside, 'f')), /is outside the working copy/);
    });
  }

  // Links stand in for a file system that takes both spellings for one name.
  for (const system of ['git', 'hg'] as const) {
    it(`finds a file whose folder has another case or Unicode form on disk, in ${system}`, async () => {
      needs('sh');
      const spellings = { Src: 'src', 'caf\u00e9': 'cafe\u0301' };
      const version = (text: string) => ({ 'Src/f': text, 'caf\u00e9/f': text, top: text });
      const [base, ours, theirs] = VERSIONS.map(version);
      const { work, repository } = await open({ system, base, ours, theirs });
      for (const [recorded, onDisk] of Object.entries(spellings)) {
        renameSync(work.path(recorded), work.path(onDisk));
        if (!existsSync(work.path(recorded))) symlinkSync(onDisk, work.path(recorded));
      }
      for (const onDisk of Object.values(spellings)) {
        assert.deepEqual(await texts(repository, work.path(`${onDisk}/f`)), VERSIONS);
      }
      assert.deepEqual(await kinds(repository), { 'src/f': 'text', 'cafe\u0301/f': 'text', top: 'text' });
      const isOneFile = existsSync(work.path('TOP'));
      writeFileSync(work.path('TOP'), 'other\n');
      assert.deepEqual(await texts(repository, work.path('TOP')), isOneFile ? VERSIONS : undefined);
    });
  }

  it('takes a folder that Jujutsu shares with git for Jujutsu', async () => {
    const { work } = await adopt(new TestRepository('git'));
    mkdirSync(work.path('.jj'));
    assert.equal((await found(work.path('sub/f'))).system, 'git');
    mkdirSync(work.path('.jj/working_copy'));
    assert.equal((await found(work.path('sub/f'))).system, 'jj');
  });

  it('keeps a linked worktree apart from the main one', async () => {
    const { work, repository: main } = await open(ONE_FILE);
    work.run('merge', '--abort');
    const folder = join(outside, 'linked');
    work.run('worktree', 'add', folder, 'topic');
    work.attempt('-C', folder, 'rebase', 'main');
    const linked = await found(join(folder, 'f'));
    assert.deepEqual([await main.mayBeMerging(), await linked.mayBeMerging()], [false, true]);
    assert.equal(linked.stateFiles.folder, work.path('.git/worktrees/linked'));
    assert.equal((await linked.operation()).kind, 'rebase');
    assert.deepEqual(await texts(linked, join(folder, 'f')), VERSIONS);
  });

  it('finds a submodule', async () => {
    const { work, repository: outer } = await adopt(new TestRepository('git'));
    const inner = await open({ ...ONE_FILE, folder: work.path('module') });
    work.run('submodule', 'add', './module', 'module');
    work.run('submodule', 'absorbgitdirs');
    const module = await found(inner.work.path('f'));
    assert.equal(module.stateFiles.folder, work.path('.git/modules/module'));
    assert.deepEqual([await outer.mayBeMerging(), await module.mayBeMerging()], [false, true]);
    assert.deepEqual(await texts(module, inner.work.path('f')), VERSIONS);
  });
});
