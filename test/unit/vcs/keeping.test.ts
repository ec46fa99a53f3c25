import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { findRepository } from '../../../src/vcs/find';
import { needs } from '../../support/needs';
import { kinds, open } from './open';
import { isOwnWork } from './ownWork';

const SCENARIO = {
  base: { text: 'base\n', binary: '\0base', theyDeleted: 'they\n', weDeleted: 'we\n' },
  ours: { text: 'ours\n', binary: '\0ours', theyDeleted: 'we changed\n', weDeleted: null, added: 'our new\n' },
  theirs: { text: 'theirs\n', binary: '\0theirs', theyDeleted: null, weDeleted: 'they changed\n', added: 'new\n' },
};

// For each system: the files whose state after the merge is known, and the steps of `keep` that are made to fail.
const SYSTEMS = [
  [
    'git',
    ['text', 'binary', 'theyDeleted', 'weDeleted'],
    { text: 'checkout-index', binary: 'update-index -z', theyDeleted: 'update-index -z' },
  ],
  ['hg', ['text', 'binary', 'theyDeleted', 'weDeleted'], { text: '--tool' }],
  ['svn', ['theyDeleted', 'weDeleted'], { added: ' copy ', theyDeleted: ' resolve ' }],
] as const;

for (const [system, known, failures] of SYSTEMS) {
  describe(`keeping a side in ${system}`, () => {
    let work, repository;
    before(async () => ({ work, repository } = await open({ system, ...SCENARIO })));

    it('describes each side of a whole file', async () => {
      const { ours, theirs } = await repository.describeSides(work.path('binary'));
      assert.deepEqual(
        [ours.size, String(ours.bytes), theirs.size, String(theirs.bytes)],
        [5, '\0ours', 7, '\0theirs'],
      );
      if (system === 'svn') assert.deepEqual([ours.commit.id, theirs.commit], ['r5', undefined]);
      else assert.deepEqual([ours.commit.subject, theirs.commit.subject], ['ours 1', 'theirs 1']);
      const deleted = await repository.describeSides(work.path('theyDeleted'));
      assert.deepEqual(
        [String(deleted.ours.bytes), deleted.theirs, deleted.movedTo?.ours, deleted.movedTo?.theirs],
        ['we changed\n', undefined, undefined, undefined],
      );
    });

    it('knows whether a file was edited since the merge', async () => {
      for (const name of ['text', 'binary', 'theyDeleted', 'weDeleted']) {
        const changed = await isOwnWork(repository, work.path(name));
        assert.equal(changed, !(known as readonly string[]).includes(name), name);
        writeFileSync(work.path(name), `edited ${name}`);
        assert.equal(await isOwnWork(repository, work.path(name)), true, name);
      }
    });

    it('changes nothing when a step fails, even one that got as far as deleting the file', async () => {
      needs('sh');
      // So that `keep` takes more than one step.
      if (system === 'hg') await repository.markResolved(work.path('text'));
      const state = async (name: string) => [
        existsSync(work.path(name)) && readFileSync(work.path(name)),
        await kinds(repository),
        work.run(...(system === 'git' ? ['ls-files', '--stage', '--resolve-undo'] : ['status'])),
      ];
      const tool = work.path(`.${system}/failing`);
      const failing = (await findRepository(work.root, { [system]: tool })) ?? assert.fail();
      for (const [name, step] of Object.entries(failures)) {
        const fail = `case "$*" in *"${step}"*) rm -f ${name}; echo disk full >&2; exit 2;; esac`;
        rmSync(tool, { force: true });
        writeFileSync(tool, `#!/bin/sh\n${fail}\nexec ${system} "$@"\n`, { mode: 0o755 });
        const before = await state(name);
        await assert.rejects(failing.keep(work.path(name), 'theirs'), /failed: disk full/);
        assert.deepEqual(await state(name), before, name);
      }
    });
  });
}
