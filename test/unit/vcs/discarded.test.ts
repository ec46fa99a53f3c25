import assert from 'node:assert/strict';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, relative } from 'node:path';
import { DiscardStore } from '../../../src/jobs/discarded/store';
import { thoseThatFit, workAtRisk, type RiskScope } from '../../../src/jobs/discarded/workAtRisk';
import { needs } from '../../support/needs';
import { temporaryFolder, TestRepository } from '../../support/repositories';
import { adopt, kinds, lines, ONE_FILE, open } from './open';

const FILES = {
  base: { f: 'base\n', both: lines('a b c d e'), theirs: 'old\n', notes: 'notes\n' },
  ours: { f: 'ours\n', both: lines('A b c d e') },
  theirs: { f: 'theirs\n', both: lines('a b c d E'), theirs: 'new\n', added: 'added\n' },
};

/** By name, the texts that exist nowhere else. */
async function own(scope: RiskScope) {
  const files = (await workAtRisk(scope)).filter(({ isOwn }) => isOwn);
  const texts = ({ path, saved, staged }) => [...(saved ? [readFileSync(path, 'utf8')] : []), ...staged.map(String)];
  return Object.fromEntries(files.map((file) => [relative(scope.repository.root, file.path), texts(file)]));
}

describe('the work that a step would lose', () => {
  const operations = { git: ['merge', 'squash', 'rebase', 'cherry-pick', 'revert', 'stash'], hg: ['merge', 'rebase'] };
  for (const [system, names] of Object.entries(operations)) {
    for (const operation of names) {
      it(`is only what the user wrote, in a ${system} ${operation}`, async () => {
        const { work, repository } = await open({ ...FILES, system, operation });
        assert.deepEqual(await own({ repository }), {});
        const edits = { f: work.read('f').replace('ours\n', 'mine\n'), both: 'edited\n', notes: 'more\n' };
        for (const [name, text] of Object.entries({ ...edits, untracked: 'new\n' }))
          writeFileSync(work.path(name), text);
        assert.deepEqual(await own({ repository }), { f: [edits.f], both: ['edited\n'], notes: ['more\n'] });
        const paths = ['notes', 'theirs', 'untracked'].map((name) => work.path(name));
        assert.deepEqual(await own({ repository, paths }), { notes: ['more\n'], untracked: ['new\n'] });
      });
    }
  }

  it('includes a staged text that the working file no longer has', async () => {
    const { work, repository } = await open(ONE_FILE);
    work.change({ f: 'staged\n' });
    assert.deepEqual(await own({ repository }), { f: ['staged\n'] });
    writeFileSync(work.path('f'), 'later\n');
    assert.deepEqual(await own({ repository }), { f: ['later\n', 'staged\n'] });
    writeFileSync(work.path('f'), 'theirs\n');
    assert.deepEqual(await own({ repository }), { f: ['staged\n'] });
  });

  it('includes what was staged before a stash was popped, also where that became ours', async () => {
    const { work, repository } = await adopt(new TestRepository('git'));
    work.commit({ f: 'base\n', notes: 'notes\n' }, 'base');
    work.change({ f: 'stashed\n' });
    work.run('stash');
    work.change({ f: 'staged\n', notes: 'staged notes\n' });
    work.attempt('stash', 'pop');
    assert.deepEqual(await own({ repository }), { f: [work.read('f'), 'staged\n'], notes: ['staged notes\n'] });
  });

  it('includes ignored files in a folder that is replaced, and is not misled by converted line ends', async () => {
    const base = { f: 'base\n', '.gitignore': '*.log\n', 'd/a b': 'a\n' };
    const { work, repository } = await open({ ...ONE_FILE, base, config: { 'core.autocrlf': 'true' } });
    writeFileSync(work.path('d/é.log'), 'log\n');
    assert.match(work.read('f'), /\r\n/);
    assert.deepEqual(await own({ repository, paths: [work.path('d'), work.path('f')] }), { 'd/é.log': ['log\n'] });
  });

  for (const system of ['hg', 'svn'] as const) {
    it(`includes the uncommitted side of an update in ${system}`, async () => {
      const { work, repository } = await open({ ...ONE_FILE, system, operation: 'update' });
      assert.deepEqual(await own({ repository, paths: [work.path('f')] }), { f: [work.read('f')] });
    });
  }

  it('is copied up to the limit: own work first, and small files before large', () => {
    const files = [
      [false, 1],
      [true, 90],
      [true, 200],
      [true, 9],
      [false, 5],
    ].map(([isOwn, bytes]) => ({ isOwn, bytes }));
    assert.deepEqual(
      thoseThatFit(files, 100).map(({ bytes }) => bytes),
      [9, 90, 1],
    );
  });
});

describe('the copies of discarded work', () => {
  let folder: string;
  beforeEach(() => (folder = temporaryFolder()));
  afterEach(() => rmSync(folder, { recursive: true }));
  const at = (name: string) => join(folder, name);
  const discard = async (scope: RiskScope, step: () => unknown) => {
    await new DiscardStore(at('store')).around({ title: 'Abort' }, await workAtRisk(scope), async () => step());
    return (await new DiscardStore(at('store')).list())[0];
  };

  it('give back the saved text of an aborted merge, with the staged one beside it', async () => {
    const { work, repository } = await open(ONE_FILE);
    work.change({ f: 'staged\n' });
    writeFileSync(work.path('f'), 'saved\n');
    const kept = await discard({ repository }, () => work.run('reset', '--hard'));
    const [file] = kept.record.files;
    assert.equal(await kept.hasNewerWork(file), false);
    assert.deepEqual(await kept.putBack(file, true), [work.path('f (staged)')]);
    assert.deepEqual([work.read('f'), work.read('f (staged)')], ['saved\n', 'staged\n']);
  });

  it('keep bytes, modes and links, and make a deleted folder again', async () => {
    needs('sh');
    const bytes = Buffer.from([0xff, 0xfe, 0x61, 0, 0x0d, 0, 0x0a, 0]);
    mkdirSync(at('d'));
    writeFileSync(at('d/run'), bytes);
    chmodSync(at('d/run'), 0o755);
    const { mode } = statSync(at('d/run'));
    symlinkSync('nowhere', at('d/link'));
    const kept = await discard({ paths: [at('d')] }, () => rmSync(at('d'), { recursive: true }));
    for (const file of kept.record.files) await kept.putBack(file, true);
    assert.deepEqual(
      [readFileSync(at('d/run')), statSync(at('d/run')).mode, readlinkSync(at('d/link'))],
      [bytes, mode, 'nowhere'],
    );
  });

  it('tell newer work, and can be written beside it without replacing any file', async () => {
    writeFileSync(at('a.txt'), 'old');
    const kept = await discard({ paths: [at('a.txt')] }, () => writeFileSync(at('a.txt'), 'by the step'));
    const [file] = kept.record.files;
    for (const name of ['a.txt', 'a (saved).txt']) writeFileSync(at(name), 'newer');
    assert.equal(await kept.hasNewerWork(file), true);
    assert.deepEqual(await kept.putBack(file, false), [at('a (saved 2).txt')]);
    const texts = ['a.txt', 'a (saved).txt', 'a (saved 2).txt'].map((name) => readFileSync(at(name), 'utf8'));
    assert.deepEqual(texts, ['newer', 'newer', 'old']);
  });

  it('stop the step if they cannot be made, and outlive a step that fails', async () => {
    for (const name of ['a', 'store']) writeFileSync(at(name), 'text');
    await assert.rejects(
      discard({ paths: [at('a')] }, () => rmSync(at('a'))),
      /Nothing was changed, because no copy/,
    );
    assert.ok(existsSync(at('a')));
    rmSync(at('store'));
    await assert.rejects(
      discard({ paths: [at('a')] }, () => assert.fail('halfway')),
      /halfway/,
    );
    assert.equal((await new DiscardStore(at('store')).list()).length, 1);
  });

  it('open in format version 1, go after 30 days, and are left alone in a version that is not known', async () => {
    const days = (count: number) => Date.now() - count * 86_400_000;
    const files = [{ path: at('a'), saved: '0.saved', staged: [], left: 'absent' }];
    const records = { young: [1, days(29)], old: [1, days(31)], later: [2, days(31)] };
    for (const [name, [version, time]] of Object.entries(records)) {
      mkdirSync(at(`store/${name}`), { recursive: true });
      writeFileSync(at(`store/${name}/record.json`), JSON.stringify({ version, time, title: name, files }));
      writeFileSync(at(`store/${name}/0.saved`), name);
    }
    const [kept, ...others] = await new DiscardStore(at('store')).list();
    await kept.putBack(kept.record.files[0], true);
    assert.deepEqual(
      [others, readFileSync(at('a'), 'utf8'), readdirSync(at('store'))],
      [[], 'young', ['later', 'young']],
    );
  });
});

describe('undoing a step in the repository', () => {
  for (const system of ['git', 'hg'] as const) {
    it(`marks files unresolved again in ${system}, but not once the merge is committed`, async () => {
      const { work, repository } = await open({
        system,
        base: { f: 'a\n', g: 'a\n' },
        ours: { f: 'b\n', g: 'b\n' },
        theirs: { f: 'c\n', g: null },
      });
      const [before, paths] = [await kinds(repository), [work.path('f'), work.path('g')]];
      const resolve = () => {
        work.change({ f: 'd\n' });
        work.run('rm', '-f', 'g');
        if (system === 'hg') work.run('resolve', '--mark', '--all');
      };
      resolve();
      await repository.markUnresolved(paths);
      assert.deepEqual([await kinds(repository), work.read('f')], [before, 'd\n']);
      writeFileSync(work.path('g'), 'b\n');
      resolve();
      work.run('commit', '-m', 'merge');
      await repository.markUnresolved(paths);
      assert.deepEqual(await kinds(repository), {});
    });
  }

  it('puts a dropped stash back once, and says so if git has deleted it', async () => {
    const { work, repository } = await open({ ...ONE_FILE, operation: 'stash' });
    const id = work.run('rev-parse', 'stash').trim();
    work.run('stash', 'drop');
    for (const message of ['--my work', 'again']) await repository.storeStash(id, message);
    assert.equal(work.run('stash', 'list', '--format=%H %gs'), `${id} --my work\n`);
    await assert.rejects(repository.storeStash('1'.repeat(40), 'gone'), /has since deleted/);
  });
});
