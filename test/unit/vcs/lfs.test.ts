import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { lfsObjectPath, makeLfsRepository } from '../../support/repositories';
import { adopt, kinds } from './open';
import { isOwnWork } from './ownWork';

describe('Git LFS', () => {
  const version = (word: string) => ({ 'a.png': `${word} a`, 'b.png': `${word} b`, 'c.png': `${word} c` });
  let work, repository;
  const state = (name: string) => [work.read(name), readFileSync(work.path('.git/index'))];

  before(async () => {
    ({ work, repository } = await adopt(
      makeLfsRepository({
        base: { ...version('base'), 'gone.png': 'base' },
        ours: { ...version('ours'), 'gone.png': 'changed' },
        theirs: { ...version('theirs'), 'gone.png': null },
      }),
    ));
  });

  it('is a whole-file conflict, which is as the merge left it until it is edited', async () => {
    assert.deepEqual(await kinds(repository), {
      'a.png': 'binary',
      'b.png': 'binary',
      'c.png': 'binary',
      'gone.png': 'deleted-by-theirs',
    });
    for (const name of ['a.png', 'gone.png']) assert.equal(await isOwnWork(repository, work.path(name)), false);
    writeFileSync(work.path('gone.png'), 'CHANGED');
    assert.equal(await isOwnWork(repository, work.path('gone.png')), true);
  });

  it('leaves the real content of the kept side on disk, and its pointer in the index', async () => {
    const pointers = { ours: work.run('show', ':2:a.png'), theirs: work.run('show', ':3:a.png') };
    for (const side of ['theirs', 'ours'] as const) {
      await repository.keep(work.path('a.png'), side);
      assert.equal(work.read('a.png'), `${side} a`);
      assert.equal(work.run('show', ':a.png'), pointers[side]);
      assert.equal(work.run('diff-files', '--', 'a.png'), '');
    }
  });

  it('stages real content, but no pointer with markers and no mixed one', async () => {
    const [ours, theirs] = [2, 3].map((stage) => work.run('show', `:${stage}:b.png`).split('\n'));
    for (const text of [work.read('b.png'), [...ours.slice(0, 2), ...theirs.slice(2)].join('\n')]) {
      writeFileSync(work.path('b.png'), text);
      const before = state('b.png');
      await assert.rejects(repository.markResolved(work.path('b.png')), /b\.png holds a Git LFS pointer that is nei/);
      assert.deepEqual(state('b.png'), before);
    }
    writeFileSync(work.path('b.png'), 'painted again');
    await repository.markResolved(work.path('b.png'));
    assert.match(work.run('show', ':b.png'), /^size 13$/m);
  });

  it('changes and fetches nothing when the content is missing or damaged', async () => {
    const object = lfsObjectPath(work, 'theirs c');
    cpSync(work.path('.git'), work.store, { recursive: true });
    work.run('remote', 'add', 'origin', pathToFileURL(work.store).href);
    rmSync(object);
    writeFileSync(work.path('c.png'), work.run('show', ':3:c.png'));
    const before = state('c.png');
    await assert.rejects(repository.keep(work.path('c.png'), 'theirs'), /c\.png has not been downloaded/);
    await assert.rejects(repository.markResolved(work.path('c.png')), /c\.png has not been downloaded/);
    const { ours, theirs } = await repository.describeSides(work.path('c.png'));
    assert.deepEqual([ours.size, String(ours.bytes), theirs.size, theirs.bytes], [6, 'ours c', 8, undefined]);
    await repository.versions(work.path('c.png'));
    assert.equal(existsSync(object), false);
    writeFileSync(object, 'THEIRS C');
    await assert.rejects(repository.keep(work.path('c.png'), 'theirs'), /c\.png is damaged/);
    assert.deepEqual(state('c.png'), before);
  });
});
