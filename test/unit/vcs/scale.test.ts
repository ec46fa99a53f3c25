import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { findRepository } from '../../../src/vcs/find';
import { needs } from '../../support/needs';
import { open } from './open';

describe('many conflicted files', () => {
  // Mercurial rewrites its whole record for each file it merges, so a larger merge takes long to make.
  for (const [system, count, subprocesses, toReview] of [
    ['git', 1000, 4, 12],
    ['hg', 100, 2, 2],
    ['svn', 300, 2],
  ] as const) {
    it(`${system} lists ${count} in ${subprocesses} subprocesses, and resolves many in as few as 4 files`, async () => {
      needs('sh');
      const version = (word: string) =>
        Object.fromEntries(Array.from({ length: count }, (_, index) => [`file ${index}`, `${word} ${index}\n`]));
      const operation = system === 'svn' ? 'update' : 'merge';
      const { work } = await open({
        system,
        operation,
        base: version('base'),
        ours: version('ours'),
        theirs: version('theirs'),
      });
      const counter = work.path(`.${system}/counter`);
      writeFileSync(counter, `#!/bin/sh\nprintf . >> "$0.count"\nexec ${system} "$@"\n`, { mode: 0o755 });
      const repository = (await findRepository(work.root, { [system]: counter })) ?? assert.fail();

      assert.equal(await repository.mayBeMerging(), true);
      assert.equal((await repository.unresolved()).filter(({ kind }) => kind === 'text').length, count);
      assert.equal(readFileSync(`${counter}.count`).length, subprocesses);
      if (toReview) {
        assert.equal((await repository.mergedFiles?.())?.length, count);
        assert.equal(readFileSync(`${counter}.count`).length, subprocesses + toReview);
      }

      const paths = Object.keys(version('')).map((name) => work.path(name));
      const toResolve = async (some: string[]) => {
        writeFileSync(`${counter}.count`, '');
        const theirs = (await repository.versionsOf(some)).map((versions) => String(versions.theirs));
        await repository.keep(some.slice(0, some.length / 2), 'theirs');
        await repository.markResolved(some.slice(some.length / 2));
        assert.equal(readFileSync(some[1], 'utf8'), theirs[1]);
        assert.equal(new Set(theirs).size, some.length);
        return readFileSync(`${counter}.count`).length;
      };
      assert.equal(await toResolve(paths.slice(0, 4)), await toResolve(paths.slice(4, 100)));
      assert.equal((await repository.unresolved()).length, count - 100);
    });
  }
});
