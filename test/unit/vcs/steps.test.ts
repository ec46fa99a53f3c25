import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { Repository } from '../../../src/vcs/repository';
import { needs } from '../../support/needs';
import { type Files, TestRepository } from '../../support/repositories';
import { adopt, FIRST_LINE, kinds, lines, merged, ONE_FILE, open, subjects } from './open';
import { inTerminal } from './situations';

const NAMES = ['a', 'b', 'c', 'd'];
const all = (word: string) => Object.fromEntries(NAMES.map((name) => [name, `${word}\n`]));
const MESSAGES = ['First\n\nA body.', 'Clean', 'Becomes empty', '#12 Fix\n\n# A heading', 'Last'];
const CHANGES: Files[] = [{ a: 'theirs\n' }, { e: 'new\n' }, { b: 'theirs\n' }, { c: 'theirs\n' }, { d: 'theirs\n' }];

/** Five commits on `topic`, of which all but the second conflict with `main`. Ends on `main`. */
async function series(system: 'git' | 'hg', config = {}) {
  const { work, repository } = await adopt(new TestRepository(system, { config }));
  work.commit(all('base'), 'base');
  work.branch('topic');
  CHANGES.forEach((files, index) => work.commit(files, MESSAGES[index]));
  work.goTo('main');
  work.commit(all('ours'), 'ours');
  return { work, repository };
}

const steps = async (repository: Repository) => (await repository.steps?.()) ?? assert.fail('no steps');

describe('a series of commits', () => {
  const SERIES = [
    ['git', ['rebase', '--merge', 'main', 'topic'], {}],
    ['git', ['rebase', '--merge', 'main', 'topic'], { 'commit.cleanup': 'verbatim' }],
    ['git', ['rebase', '--apply', 'main', 'topic'], {}],
    ['git', ['cherry-pick', 'main..topic'], {}],
    ['hg', ['rebase', '--source=1', '--dest=main'], {}],
    ['hg', ['graft', '1:5'], {}],
  ] as const;

  for (const [system, command, config] of SERIES) {
    it(`goes to its end: ${[system, ...command, ...Object.keys(config)].join(' ')}`, async () => {
      const { work, repository } = await series(system, config);
      work.attempt(...command);
      const stops: string[] = [];
      for (const name of NAMES) {
        const { position, subject } = await repository.operation();
        stops.push(`${position?.number}/${position?.total} ${subject}`);
        const side = name === 'b' ? 'ours' : 'theirs';
        await repository.keep(work.path(name), side);
        assert.equal(await repository.mayBeMerging(), true);
        if (name === 'c') assert.deepEqual(Object.keys(await merged(repository)), ['c']);
        const next = (await steps(repository)).continue;
        if (system === 'git') assert.equal(!!next?.dropsCommit, name === 'b');
        work.take(next);
      }
      // A cherry-pick or graft keeps no count of the commits that it left out.
      const rest = command[0] === 'rebase' ? ['4/5 #12 Fix', '5/5 Last'] : ['3/4 #12 Fix', '4/4 Last'];
      assert.deepEqual(stops, ['1/5 First', '3/5 Becomes empty', ...rest]);
      assert.equal(await repository.mayBeMerging(), false);
      const log = system === 'git' ? ['log', '-z', '-4', '--format=%B'] : ['log', '-l4', '--template={desc}\\0'];
      const messages = work.run(...log).split('\0', 4);
      assert.deepEqual(
        messages.map((message) => message.trim()).reverse(),
        MESSAGES.filter((message) => message !== 'Becomes empty'),
      );
    });
  }

  it('skips a commit and aborts, in git', async () => {
    const { work, repository } = await series('git');
    for (const command of [['cherry-pick', 'main..topic'], SERIES[0][1], SERIES[2][1]]) {
      work.attempt(...command);
      work.take((await steps(repository)).skip);
      assert.deepEqual(await kinds(repository), { b: 'text' });
      work.take((await steps(repository)).abort);
      assert.equal(await repository.mayBeMerging(), false);
      assert.equal(work.run('status', '--short'), '');
    }
  });

  it('aborts, in Mercurial', async () => {
    const { work, repository } = await series('hg');
    for (const command of [['merge', 'topic'], SERIES[4][1], SERIES[5][1]]) {
      work.attempt(...command);
      work.take((await steps(repository)).abort);
      assert.equal(await repository.mayBeMerging(), false);
      assert.equal(work.read('a'), 'ours\n');
    }
  });

  it('keeps the resolutions of earlier stops when it is aborted', async () => {
    for (const system of ['git', 'hg'] as const) {
      const { work, repository } = await series(system);
      work.attempt(...(system === 'git' ? SERIES[3][1] : SERIES[5][1]));
      writeFileSync(work.path('a'), 'by hand\n');
      await repository.markResolved(work.path('a'));
      work.take((await steps(repository)).continue);
      const { abort } = await steps(repository);
      work.take(abort);
      assert.equal(work.read('a'), 'ours\n');
      const bundle = () => readdirSync(work.path('.hg')).find((name) => name.startsWith('aborted-graft-'));
      if (system === 'hg') work.run('unbundle', `.hg/${bundle()}`);
      const read = system === 'git' ? ['show', `${abort.abandons}:a`] : ['cat', '--rev=tip', 'a'];
      assert.equal(work.run(...read), 'by hand\n');
    }
  });

  it('goes on after a commit by hand, and leaves the editor to a reword that is still to come', async () => {
    const { work, repository } = await series('git');
    for (const command of [
      ['cherry-pick', 'main..topic'],
      ['-c', 'sequence.editor=sed -i.old 5s/pick/reword/', 'rebase', '-i', 'main', 'topic'],
    ]) {
      work.attempt(...command);
      work.commit({ a: 'by hand\n' }, 'By hand');
      const { continue: next, skip } = await steps(repository);
      assert.equal(skip, undefined);
      assert.deepEqual(next?.env, {});
      work.take(next);
      assert.deepEqual(await kinds(repository), { b: 'text' });
      work.take((await steps(repository)).abort);
    }
  });
});

const namesOf = (work: TestRepository, paths?: string[]) => paths?.map((path) => relative(work.root, path));

function script(work: TestRepository, name: string, text: string) {
  writeFileSync(work.path(`.git/${name}`), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
}

describe('Continue in git', () => {
  const WHY = 'Subject\n\n## Why\nBecause.';

  /** `topic` has a commit with this message that conflicts with `main`, and then one that does not. */
  async function conflicting(message: string, config = {}) {
    needs('sh', 'python3', 'ssh-keygen');
    const { work, repository } = await adopt(new TestRepository('git', { config }));
    work.commit({ f: 'base\n', notes: 'notes\n' }, 'base');
    work.branch('topic');
    work.commit({ f: 'theirs\n' }, message);
    work.commit({ g: 'new\n' }, 'Second');
    work.goTo('main');
    work.commit({ f: 'ours\n' }, 'ours');
    const resolveAndContinue = async () => {
      work.change({ f: 'mixed\n' });
      return inTerminal(work.root, (await steps(repository)).continue);
    };
    return { work, repository, resolveAndContinue };
  }

  it('keeps the signature, the trailers and the # lines, and runs no hook that git would not', async () => {
    const { work, resolveAndContinue } = await conflicting(WHY, { 'gpg.format': 'ssh', 'user.signingKey': '.git/key' });
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', work.path('.git/key')]);
    work.attempt('cherry-pick', '-x', '-s', 'topic~');
    await resolveAndContinue();
    assert.match(
      work.run('log', '-1', '--format=%B'),
      /^Subject\n\n## Why\nBecause.\n\n\(cherry picked .*\nSigned-off-by: .*\n\n$/,
    );

    work.run('reset', '--hard', 'HEAD^');
    script(work, 'hooks/pre-commit', 'exit 1');
    work.attempt('rebase', '-S', 'main', 'topic');
    assert.equal((await resolveAndContinue()).code, 0);
    assert.match(work.run('cat-file', 'commit', 'HEAD^'), new RegExp(`^gpgsig [^]*\n\n${WHY}\n$`, 'm'));
  });

  it("keeps a merge's subject that starts with #, and drops git's comments", async () => {
    const { work, resolveAndContinue } = await conflicting('First');
    for (const paragraphs of [['#41 Subject', 'A body'], ['#41 Subject'], ['# ${x} "$(false)" `false`']]) {
      work.attempt('merge', ...paragraphs.flatMap((text) => ['-m', text]), 'topic');
      await resolveAndContinue();
      assert.equal(work.run('log', '-1', '--format=%B'), `${paragraphs.join('\n\n')}\n\n`);
      work.run('reset', '--hard', 'HEAD^');
    }
  });

  it('opens the editor of a later squash, and no other', async () => {
    const { work, resolveAndContinue } = await conflicting(WHY, { 'core.editor': '.git/editor' });
    script(work, 'editor', 'head -1 "$1" >>.git/opened; printf "Squashed\\n# A comment\\n" >"$1"');
    work.attempt('-c', 'sequence.editor=sed -i.old 2s/pick/squash/', 'rebase', '-i', 'main', 'topic');
    await resolveAndContinue();
    assert.equal(work.read('.git/opened'), '# This is a combination of 2 commits.\n');
    assert.equal(work.run('log', '-2', '--format=%B'), 'Squashed\n\nours\n\n');
  });

  it('names the unstaged files at which a rebase would stop, and in a merge those that it commits', async () => {
    const { work, repository } = await conflicting('First');
    for (const [command, expected, required] of [
      ['merge topic', ['f'], false],
      ['rebase main topic', ['f', 'notes'], true],
    ] as const) {
      work.attempt(...command.split(' '));
      work.change({ f: 'mixed\n' });
      for (const name of ['f', 'notes']) writeFileSync(work.path(name), 'later\n');
      const { unstaged } = (await steps(repository)).continue;
      assert.deepEqual([namesOf(work, unstaged.paths), unstaged.required], [expected, required]);
      work.run('reset', '--hard');
    }
  });

  it('leaves out no commit that git could not apply', async () => {
    const { work, repository } = await conflicting('First');
    work.run('format-patch', '--output=.git/patches', 'main..topic');
    const isHeldBack = async () => {
      const { continue: next, skip, abort } = await steps(repository);
      assert.deepEqual([next.unapplied, next.dropsCommit, skip.args.at(-1)], [true, undefined, '--skip']);
      work.run('clean', '--force');
      work.take(abort);
      return namesOf(work, abort.blockedBy);
    };
    assert.throws(() => work.run('am', '.git/patches'), /patch does not apply/);
    await isHeldBack();
    // The record of the first commit's conflict is still there when an untracked file stops the second.
    for (const command of ['am -3 .git/patches', 'cherry-pick main..topic', 'rebase --apply main topic']) {
      assert.throws(() => work.run(...command.split(' ')));
      writeFileSync(work.path('g'), 'in the way\n');
      writeFileSync(work.path('f'), 'mixed\n');
      work.run('add', 'f');
      inTerminal(work.root, (await steps(repository)).continue);
      assert.deepEqual(await isHeldBack(), command.startsWith('rebase') ? ['g'] : []);
    }
  });

  it('names the ignored files that a later commit overwrites', async () => {
    const { work, repository } = await conflicting('First');
    writeFileSync(work.path('.git/info/exclude'), 'g\n');
    for (const backend of ['--merge', '--apply']) {
      work.attempt('rebase', backend, 'main', 'topic');
      writeFileSync(work.path('g'), 'ignored\n');
      const all = await steps(repository);
      assert.deepEqual(
        Object.values(all).map(({ discards }) => namesOf(work, discards)),
        [['g'], ['f', 'g'], ['f', 'g']],
      );
      work.take(all.abort);
    }
  });
});

describe('Abort', () => {
  const atRisk = async (work: TestRepository, repository: Repository) => {
    const own = await repository.ownWork((await steps(repository)).abort.discards);
    return namesOf(
      work,
      own.map(({ path }) => path),
    );
  };

  it('names the edited files that git assumes to be unchanged, where it discards them', async () => {
    const base = { ...ONE_FILE.base, edited: 'base\n', same: 'base\n' };
    for (const operation of ['merge', 'rebase'] as const) {
      const { work, repository } = await open({ ...ONE_FILE, base, operation });
      work.run('update-index', '--assume-unchanged', 'edited', 'same');
      writeFileSync(work.path('edited'), 'my own\n');
      const named = await atRisk(work, repository);
      work.take((await steps(repository)).abort);
      assert.deepEqual([named, work.read('edited')], operation === 'merge' ? [[], 'my own\n'] : [['edited'], 'base\n']);
    }
  });

  it('leaves the edits inside a submodule, also with submodule.recurse', async () => {
    const [{ work, repository }, { work: inner }] = [await open(ONE_FILE), await open(ONE_FILE)];
    work.run('-c', 'protocol.file.allow=always', 'submodule', 'add', inner.root, 'inner');
    work.run('config', 'submodule.recurse', 'true');
    writeFileSync(work.path('inner/f'), 'my own\n');
    work.take((await steps(repository)).abort);
    assert.deepEqual([await repository.mayBeMerging(), work.read('inner/f')], [false, 'my own\n']);
  });

  it('names a removed file that was written again, and no added one, in Mercurial', async () => {
    const [base, theirs] = [
      { ...ONE_FILE.base, gone: 'base\n' },
      { ...ONE_FILE.theirs, gone: null },
    ];
    const { work, repository } = await open({ ...ONE_FILE, system: 'hg', base, theirs });
    for (const name of ['gone', 'added']) writeFileSync(work.path(name), 'my own\n');
    work.run('add', 'added');
    assert.deepEqual(await atRisk(work, repository), ['gone']);
    work.take((await steps(repository)).abort);
    assert.deepEqual([work.read('gone'), work.read('added')], ['base\n', 'my own\n']);
  });
});

describe('a stash that was applied with conflicts', () => {
  async function stashed(...flags: string[]) {
    const { work, repository } = await adopt(new TestRepository('git'));
    work.commit({ a: 'base\n', clean: lines('a b c d e'), todo: 'todo\n' }, 'base');
    const stash = () => {
      for (const [name, text] of Object.entries({ a: 'stashed\n', clean: lines('a b c d E'), notes: 'mine\n' }))
        writeFileSync(work.path(name), text);
      work.run('stash', 'push', '--message=Draft', ...flags);
    };
    stash();
    return { work, repository, stash };
  }

  it('is taken back without what was staged before it', async () => {
    const { work, repository } = await stashed('--include-untracked');
    work.commit({ clean: lines('A b c d e') }, 'upstream');
    work.change({ a: 'staged\n', todo: 'staged\n' });
    const before = work.run('diff', 'HEAD');
    work.attempt('stash', 'pop');
    const { abort } = await steps(repository);
    assert.deepEqual(namesOf(work, abort.discards), ['a', 'clean']);
    work.take(abort);
    assert.deepEqual([work.run('diff', '--cached'), work.run('diff')], [before, '']);
    assert.match(work.run('stash', 'list'), /Draft/);
    assert.deepEqual(await steps(repository), {});
  });

  it('is named, with what only it holds', async () => {
    const { work, repository } = await stashed('--include-untracked');
    work.commit({ a: 'upstream\n', clean: lines('A b c d e'), notes: 'upstream\n' }, 'upstream');
    work.attempt('stash', 'pop');
    for (const [text, expected] of [
      ['upstream\nstashed\n', ['notes']],
      ['upstream\n', ['a', 'notes']],
    ] as const) {
      work.change({ a: text });
      const { name, message, onlyHolds } = (await steps(repository)).continue.dropsStash;
      assert.deepEqual([name, message, namesOf(work, onlyHolds)], ['stash@{0}', 'On main: Draft', expected]);
    }
  });

  it('is forgotten at the next commit', async () => {
    const { work, repository } = await stashed();
    work.commit({ a: 'upstream\n' }, 'upstream');
    work.attempt('stash', 'apply');
    work.commit({ a: 'mixed\n' }, 'Resolved');
    assert.deepEqual([(await repository.operation()).kind, await steps(repository)], ['unknown', {}]);
  });

  it('has no step if another stash holds the same change', async () => {
    const { work, repository, stash } = await stashed();
    writeFileSync(work.path('todo'), 'only in the second\n');
    stash();
    work.commit({ a: 'upstream\n' }, 'upstream');
    work.attempt('stash', 'pop', 'stash@{1}');
    work.change({ a: 'mixed\n' });
    const { kind, names, nextStep } = await repository.operation();
    assert.deepEqual([kind, names.theirs, nextStep, await steps(repository)], ['stash', undefined, undefined, {}]);
  });
});

describe('Continue in Subversion', () => {
  it('knows the revisions that a merge of several ranges did not reach', async () => {
    const { work, repository } = await adopt(new TestRepository('svn'));
    work.commit({ f: 'base\n' }, 'base');
    work.branch('topic');
    for (const files of [{ f: 'theirs\n' }, { g: 'new\n' }, { h: 'new\n' }]) work.commit(files, 'theirs');
    work.goTo('main');
    work.run('merge', '-c5', '^/topic');
    work.commit({ f: 'ours\n' }, 'ours');
    assert.throws(() => work.run('merge', '--accept=postpone', '^/topic'), /E155015/);
    await repository.keep(work.path('f'), 'theirs');
    assert.deepEqual((await steps(repository)).continue.unmergedRevisions, ['/topic:r6']);
    work.run('merge', '^/topic');
    assert.deepEqual((await steps(repository)).continue.unmergedRevisions, []);
  });
});

describe('an operation that became empty', () => {
  for (const [system, operation] of [
    ['git', 'cherry-pick'],
    ['git', 'revert'],
    ['git', 'squash'],
    ['hg', 'revert'],
  ] as const) {
    it(`ends without a commit: ${system} ${operation}`, async () => {
      const { work, repository } = await open({ system, operation, ...ONE_FILE });
      await repository.keep(work.path('f'), 'ours');
      const next = (await steps(repository)).continue;
      assert.equal(next?.dropsCommit, true);
      work.take(next);
      assert.equal(await repository.mayBeMerging(), false);
      assert.match(work.run('log', system === 'git' ? '-1' : '-l1'), /ours 1/);
    });
  }
});

describe('git', () => {
  it('names what was started inside a paused rebase, and then the rebase again', async () => {
    const { work, repository } = await adopt(new TestRepository('git'));
    work.commit({ f: 'base\n' }, 'base');
    work.change({ f: 'stashed\n' });
    work.run('stash');
    work.branch('side');
    work.commit({ f: 'side\n' }, 'side');
    work.goTo('main');
    for (const word of ['one', 'two', 'three']) work.commit({ f: `${word}\n` }, word);
    work.run('-c', 'sequence.editor=sed -i.old 2s/pick/edit/', 'rebase', '-i', 'HEAD~3');

    for (const [command, kind, credited] of [
      ['stash pop', 'stash', /^WIP on main/],
      ['revert HEAD~1', 'revert', /^one$/],
      ['cherry-pick side', 'cherry-pick', /^side$/],
      ['merge side', 'merge', /^side$/],
      ['merge --squash side', 'merge', /^side$/],
    ] as const) {
      work.attempt(...command.split(' '));
      assert.equal((await repository.operation()).kind, kind);
      assert.match((await subjects(repository, work.path('f'), 'theirs', FIRST_LINE)).join(), credited);
      work.take((await steps(repository)).abort);
      const { kind: outer, position } = await repository.operation();
      assert.deepEqual([outer, position], ['rebase', { number: 2, total: 3 }]);
    }
    work.take((await steps(repository)).continue);
    assert.equal(await repository.mayBeMerging(), false);
  });

  it('calls theirs by the head of an octopus merge that conflicts', async () => {
    const { work, repository } = await adopt(new TestRepository('git'));
    work.commit({ f: 'base\n' }, 'base');
    for (const [branch, files] of Object.entries<Files>({ a: { g: 'a\n' }, b: { f: 'b\n' } })) {
      work.branch(branch);
      work.commit(files, `on ${branch}`);
      work.goTo('main');
    }
    work.run('branch', 'another-name', 'b');
    work.commit({ f: 'ours\n' }, 'ours');
    work.attempt('merge', 'a', 'b');
    assert.deepEqual((await repository.operation()).names, { ours: 'main', theirs: 'b' });
    assert.deepEqual(await subjects(repository, work.path('f'), 'theirs', FIRST_LINE), ['on b']);
    assert.deepEqual(Object.keys(await merged(repository)), ['f']);
  });

  it("resolves files outside a sparse checkout's cone", async () => {
    const version = (word: string) => ({ 'in/f': 'same\n', 'out/f': `${word}\n`, 'out/g': `${word}\n` });
    const { work, repository } = await open({
      base: version('base'),
      ours: version('ours'),
      theirs: version('theirs'),
    });
    work.run('merge', '--abort');
    work.run('sparse-checkout', 'set', '--sparse-index', 'in');
    work.attempt('merge', 'topic');
    writeFileSync(work.path('out/f'), 'both\n');
    await repository.markResolved(work.path('out/f'));
    await repository.keep(work.path('out/g'), 'theirs');
    assert.equal(work.run('show', ':out/f', ':out/g'), 'both\ntheirs\n');
  });
});
