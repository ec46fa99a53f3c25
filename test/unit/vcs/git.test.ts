import assert from 'node:assert/strict';
import { readFileSync, readlinkSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { findRepository } from '../../../src/vcs/find';
import { launch } from '../../../src/vcs/launch';
import { needs } from '../../support/needs';
import { TestRepository } from '../../support/repositories';
import { adopt, found, kinds, FIRST_LINE, ONE_FILE, open, subjects, texts } from './open';

describe('git index', () => {
  // Names of every length up to 200 try each padding, and both widths of version 4's prefix.
  const others = Object.fromEntries(Array.from({ length: 200 }, (_, index) => ['a'.repeat(index + 1), `${index}\n`]));
  const scenario = { ...ONE_FILE, base: { ...others, b: 'b\n', ...ONE_FILE.base } };

  for (const format of ['--index-version=2', '--index-version=3', '--index-version=4', '--split-index']) {
    it(`shows stages with ${format}`, async () => {
      const { work, repository } = await open(scenario);
      if (!format.endsWith('2')) work.run('update-index', '--skip-worktree', 'aa');
      work.run('update-index', ...format.split('='));
      work.run('merge', '--quit');
      if (format.includes('=')) assert.equal(readFileSync(work.path('.git/index'))[7], Number(format.at(-1)));
      assert.equal(await repository.mayBeMerging(), true);
      await repository.markResolved(work.path('f'));
      assert.equal(await repository.mayBeMerging(), false);
    });
  }

  it('shows stages with SHA-256', async () => {
    const { work, repository } = await adopt(new TestRepository('git'));
    rmSync(work.path('.git'), { recursive: true });
    work.run('init', '--object-format=sha256');
    work.change(others);
    assert.equal(await repository.mayBeMerging(), false);
    const id = work.run('rev-parse', ':a').trim();
    work.run('-c', `alias.stage-one=!printf '100644 ${id} 2\\tf\\n' | git update-index --index-info`, 'stage-one');
    assert.equal(await repository.mayBeMerging(), true);
  });

  it('leaves a damaged index for git to explain', async () => {
    const { work, repository } = await open(ONE_FILE);
    writeFileSync(work.path('.git/index'), 'DIRC');
    assert.equal(await repository.mayBeMerging(), true);
    await assert.rejects(repository.unresolved(), { message: /index/ });
  });

  it('shows conflicts that leave no state file, and blames no unrelated stash', async () => {
    const { work, repository } = await open(ONE_FILE);
    work.run('merge', '--abort');
    work.change({ f: 'unrelated\n' });
    work.run('stash');
    writeFileSync(work.path('.git/patch'), work.run('diff', 'topic^', 'topic'));
    for (const args of [
      ['apply', '-3', '.git/patch'],
      ['checkout', '-m', 'topic'],
    ]) {
      if (args[0] === 'checkout') writeFileSync(work.path('f'), 'local\n');
      work.attempt(...args);
      assert.equal(await repository.mayBeMerging(), true);
      assert.deepEqual(await kinds(repository), { f: 'text' });
      // In git 2.55, `checkout -m` carries the changes in a stash of its own.
      const stashed = work.run('stash', 'list').includes('autostash');
      assert.equal((await repository.operation()).kind, stashed ? 'stash' : 'unknown');
      work.run('reset', '--hard');
    }
  });

  it('keeps the working file while the index is locked, and waits for a lock that is brief', async () => {
    const { work, repository } = await open(ONE_FILE);
    const marked = work.read('f');
    writeFileSync(work.path('.git/index.lock'), '');
    assert.deepEqual(await kinds(repository), { f: 'text' });
    await assert.rejects(repository.keep(work.path('f'), 'ours'), /index\.lock/);
    assert.equal(work.read('f'), marked);

    // This lock goes as soon as git has run into it once.
    const brief = await findRepository(work.root, {}, (job) =>
      launch(job).catch((error) => {
        rmSync(work.path('.git/index.lock'));
        throw error;
      }),
    );
    await brief.keep(work.path('f'), 'ours');
    assert.equal(work.run('show', ':0:f'), 'ours\n');
  });
});

describe('git', () => {
  it('follows attributes and core.autocrlf', async () => {
    const version = (word: string) => ({
      crlf: `${word}\r\n`,
      wide: Buffer.from(`${word} é\n`, 'utf16le'),
      opaque: `${word}\n`,
    });
    const attributes = 'crlf conflict-marker-size=15\nwide working-tree-encoding=UTF-16LE eol=lf\nopaque -merge\n';
    const { work, repository } = await open({
      config: { 'core.autocrlf': 'true' },
      base: { ...version('base'), '.gitattributes': attributes },
      ours: version('ours'),
      theirs: version('theirs'),
    });
    assert.deepEqual(await kinds(repository), { crlf: 'text', wide: 'text', opaque: 'binary' });
    assert.deepEqual(await texts(repository, work.path('wide'), 'utf16le'), ['base é\n', 'ours é\n', 'theirs é\n']);
    assert.equal((await repository.versions(work.path('crlf')))?.markerSize, 15);
    assert.equal((await repository.versions(work.path('wide')))?.markerSize, undefined);
    await repository.keep(work.path('crlf'), 'theirs');
    assert.equal(work.read('crlf'), 'theirs\r\n');
  });

  it('tells `git am` from a rebase', async () => {
    const { work, repository } = await open(ONE_FILE);
    work.run('merge', '--abort');
    work.run('format-patch', '-1', '--output=.git/patch', 'topic');
    assert.throws(() => work.run('am', '-3', '.git/patch'));
    assert.deepEqual(await repository.operation(), {
      kind: 'cherry-pick',
      names: { ours: 'main' },
      nextStep: 'git am --continue',
      position: { number: 1, total: 1 },
      subject: 'theirs 1',
    });
    await repository.keep(work.path('f'), 'ours');
    work.take((await repository.steps?.())?.continue);
    assert.equal(await repository.mayBeMerging(), false);
  });

  it('keeps a side of a symbolic link and of a submodule', async () => {
    needs('sh');
    const { work, repository } = await adopt(new TestRepository('git'));
    const commit = (target: string, digit: string) => {
      rmSync(work.path('link'), { force: true });
      symlinkSync(target, work.path('link'));
      work.run('add', 'link');
      work.run('update-index', '--add', '--cacheinfo', `160000,${digit.repeat(40)},module`);
      work.run('commit', '-m', target);
    };
    commit('base', '1');
    work.branch('topic');
    commit('theirs', '2');
    work.goTo('main');
    commit('ours', '3');
    work.attempt('merge', 'topic');
    assert.deepEqual(await kinds(repository), { link: 'binary', module: 'submodule' });
    assert.equal(await repository.versions(work.path('module')), undefined);
    for (const name of ['link', 'module']) await repository.keep(work.path(name), 'theirs');
    assert.equal(readlinkSync(work.path('link')), 'theirs');
    assert.equal(work.run('rev-parse', ':module').trim(), '2'.repeat(40));
  });

  it("gives a submodule's commits and the one that contains the other", async () => {
    const { work, repository } = await adopt(new TestRepository('git'));
    const { work: module } = await adopt(new TestRepository('git', { folder: work.path('module') }));
    const [base, older, newer] = ['base', 'older', 'newer'].map((subject) => {
      module.commit({}, subject);
      return module.run('rev-parse', 'HEAD').trim();
    });
    const describe = async (ours: string, theirs: string) => {
      const stages = [base, ours, theirs].map((id, index) => `160000 ${id} ${index + 1}\\tmodule\\n`).join('');
      work.run('-c', `alias.stages=!printf '${stages}' | git update-index --index-info`, 'stages');
      const sides = await repository.describeSides?.(work.path('module'));
      return [sides?.ours?.commit?.subject, sides?.theirs?.commit?.subject, sides?.contains];
    };
    assert.deepEqual(await describe(older, newer), ['older', 'newer', 'theirs']);
    assert.deepEqual(await describe(newer, older), ['newer', 'older', 'ours']);
    assert.deepEqual(await describe(older, '1'.repeat(40)), ['older', '', undefined]);
    module.remove();
    assert.deepEqual(await describe(older, newer), ['', '', undefined]);
  });

  it('says which files rerere resolved, and forgets a resolution', async () => {
    const version = (word: string) => ({ f: `${word}\n`, g: `${word} g\n` });
    const { work, repository } = await open({
      config: { 'rerere.enabled': 'true' },
      base: version('base'),
      ours: version('ours'),
      theirs: version('theirs'),
    });
    const reused = async () => (await repository.unresolved()).filter((file) => file.reused).map(({ path }) => path);
    const mergeAgain = () => {
      work.run('merge', '--abort');
      work.attempt('merge', 'topic');
    };
    writeFileSync(work.path('f'), 'resolved\n');
    assert.deepEqual(await reused(), []);
    work.run('rerere');
    mergeAgain();
    assert.equal(work.read('f'), 'resolved\n');
    assert.deepEqual(await reused(), [work.path('f')]);

    await repository.forgetResolution?.(work.path('f'));
    assert.match(work.read('f'), /^<{7} .*\nours\n={7}\ntheirs\n>{7}/);
    assert.deepEqual(await reused(), []);
    mergeAgain();
    assert.match(work.read('f'), /^<{7} /);
  });

  it('fetches nothing in a partial clone', async () => {
    const theirs = [{ f: 'first\n' }, { f: 'theirs\n' }];
    const { work: origin } = await open({ ...ONE_FILE, theirs, config: { 'uploadpack.allowFilter': 'true' } });
    origin.run('clone', '--filter=blob:none', pathToFileURL(origin.root).href, origin.store);
    const inClone = (...args: string[]) => origin.attempt('-C', origin.store, ...args);
    inClone('-c', 'user.name=a', '-c', 'user.email=a', 'merge', 'origin/topic');
    const objects = inClone('count-objects', '-v');
    const repository = await found(origin.store);
    assert.deepEqual(await kinds(repository), { f: 'text' });
    await assert.rejects(repository.commits(`${origin.store}/f`, 'theirs', FIRST_LINE), /git log failed/);
    assert.equal(inClone('count-objects', '-v'), objects);
  });

  it('names the stash that was applied, not the latest', async () => {
    const { work, repository } = await open({ ...ONE_FILE, operation: 'stash' });
    work.run('reset', '--hard');
    work.change({ f: 'later\n' });
    work.run('stash');
    work.attempt('stash', 'pop', 'stash@{1}');
    assert.equal((await repository.operation()).nextStep, 'git stash drop stash@{1}');
  });

  it('gives at most 20 commits', async () => {
    const theirs = Array.from({ length: 22 }, (_, index) => ({ f: `${index}\n` }));
    const { work, repository } = await open({ ...ONE_FILE, theirs });
    const newest = Array.from({ length: 20 }, (_, index) => `theirs ${22 - index}`);
    assert.deepEqual(await subjects(repository, work.path('f'), 'theirs', FIRST_LINE), newest);
  });
});
