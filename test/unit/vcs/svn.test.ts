import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { promisify } from 'node:util';
import { Tool } from '../../../src/vcs/tool';
import { AUTHOR, TestRepository } from '../../support/repositories';
import { adopt, kinds, FIRST_LINE, ONE_FILE, open, texts } from './open';

/** Points a working copy at a server on loopback, and counts the connections made after that. */
async function moveToServer(work: TestRepository) {
  let connections = 0;
  const server = createServer((socket) => {
    connections++;
    const { stdin, stdout } = spawn('svnserve', ['--inetd', '--root', work.store]);
    socket.on('error', () => stdin.end()).pipe(stdin);
    stdout.pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await new Tool('svn', work.root).run(['relocate', '--no-auth-cache', `svn://127.0.0.1:${port}/trunk`]);
  connections = 0;
  return { connections: () => connections, close: promisify(server.close.bind(server)) };
}

describe('svn', () => {
  it('asks a server nothing', async () => {
    const { work, repository } = await adopt(new TestRepository('svn'));
    work.commit({ f: 'base\n', gone: 'base\n' }, 'base');
    work.branch('topic');
    work.commit({ f: 'theirs\n', gone: 'theirs\n' }, 'theirs');
    work.goTo('main');
    work.commit({ f: 'ours\n', gone: null }, 'ours');
    const server = await moveToServer(work);
    try {
      await new Tool('svn', work.root).run(['merge', '--no-auth-cache', '--accept=postpone', '^/topic']);
      const before = server.connections();
      const path = work.path('f');
      assert.deepEqual(await kinds(repository), { f: 'text', gone: 'deleted-by-ours' });
      assert.equal((await repository.operation()).kind, 'merge');
      assert.deepEqual(await texts(repository, path), ['base\n', 'ours\n', 'theirs\n']);
      assert.deepEqual(
        (await repository.commits(path, 'ours', FIRST_LINE)).map(({ id, author }) => [id, author]),
        [['r5', AUTHOR]],
      );
      assert.deepEqual(await repository.commits(path, 'theirs', FIRST_LINE), []);
      await assert.rejects(
        repository.keep(work.path('gone'), 'theirs'),
        /only on the server.*svn copy svn:.*topic\/gone@5/,
      );
      await repository.keep(work.path('gone'), 'ours');
      await repository.keep(path, 'theirs');
      assert.equal((await repository.operation()).kind, 'merge');
      assert.equal(server.connections(), before);
    } finally {
      await server.close();
    }
  });

  it('finds one conflict among many rows, and forgets it once resolved', async () => {
    const others = Array.from({ length: 100 }, (_, index) => `other ${index}`);
    const { work, repository } = await open({ ...ONE_FILE, system: 'svn', operation: 'update' });
    for (const name of others) writeFileSync(work.path(name), '');
    work.run('add', ...others);
    work.run('propset', 'note', 'long '.repeat(1000), ...others);
    assert.equal(await repository.mayBeMerging(), true);
    rmSync(work.path('f.mine'));
    assert.equal(await repository.versions(work.path('f')), undefined);
    await assert.rejects(repository.keep(work.path('f'), 'ours'), /f\.mine, in which .* has been deleted/);
    await repository.markResolved(work.path('f'));
    assert.equal(await repository.mayBeMerging(), false);
    writeFileSync(work.path('.svn/wc.db'), 'damaged');
    assert.equal(await repository.mayBeMerging(), true);
  });

  it("keeps a side of a conflict in the root's properties", async () => {
    const { work, repository } = await adopt(new TestRepository('svn'));
    work.run('propset', 'note', 'theirs', '.');
    work.commit({}, 'theirs');
    work.run('update', '-r1');
    work.run('propset', 'note', 'ours', '.');
    work.run('update', '--accept=postpone');
    assert.equal(await repository.mayBeMerging(), true);
    assert.deepEqual(await repository.unresolved(), [{ path: work.root, kind: 'tree', properties: ['note'] }]);
    await repository.keep(work.root, 'theirs');
    assert.equal(work.run('propget', 'note', '.'), 'theirs\n');
  });

  for (const operation of ['merge', 'update'] as const) {
    it(`keeps theirs of a rename and of a double deletion in ${operation}`, async () => {
      const { work, repository } = await open({
        system: 'svn',
        operation,
        base: { both: 'both\n', old: 'base\n' },
        ours: { both: null, moved: { from: 'old' } },
        theirs: { both: null, old: 'theirs\n' },
      });
      assert.deepEqual(await kinds(repository), {
        both: 'deleted-by-both',
        old: operation === 'merge' ? 'deleted-by-ours' : 'tree',
      });
      for (const name of ['both', 'old']) await repository.keep(work.path(name), 'theirs');
      assert.equal(work.read('old'), 'theirs\n');
      assert.equal(existsSync(work.path('both')), false);
      assert.deepEqual(await kinds(repository), {});
    });
  }
});
