import assert from 'node:assert/strict';
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MAX_TEXT_BYTES } from '../../../src/vcs/repository';
import { needs } from '../../support/needs';
import { codeCell, notebookText } from '../../support/notebooks';
import { makeRepository, type Scenario, temporaryFolder, type TestRepository } from '../../support/repositories';
import { numberedFile, WITH_CLEAN_CHANGE } from '../../support/review';
import { cli, json, refuses, reviewed, start, useCommand } from './command';

const [BASE, OURS, THEIRS] = WITH_CLEAN_CHANGE;
const RIGHT = numberedFile({ 1: 'ours\ntheirs', 9: 'clean change' });
const inFile = (name: string): Scenario => ({
  base: { [name]: BASE },
  ours: { [name]: OURS },
  theirs: { [name]: THEIRS },
});
const LOSS = [1, 'src/a.txt lost theirs clean change', 'src/a.txt dropped theirs theirs'];

function committedLoss() {
  const work = makeRepository(inFile('src/a.txt'));
  work.commit({ 'src/a.txt': OURS }, 'The merge');
  return work;
}

/** The same findings while the merge is in progress, and once it is committed. */
function assertReviewed(work: TestRepository, expected: unknown[]) {
  assert.deepEqual(reviewed(work.root), expected);
  work.run('commit', '--allow-empty', '-m', 'The merge');
  assert.deepEqual(reviewed(work.root, 'HEAD'), expected);
}

describe('conflict-slides review', () => {
  const command = useCommand();

  it("finds markers that are left inside a notebook's cells", () => {
    const notebook = (source: string) => ({ 'a.ipynb': notebookText([codeCell('one', source)]) });
    const work = makeRepository({ base: notebook('a'), ours: notebook('b'), theirs: notebook('c') });
    work.change(notebook('<<<<<<< ours\nb\n=======\nc\n>>>>>>> theirs'));
    assertReviewed(work, [1, 'a.ipynb markers <<<<<<< ours,b,=======,c,>>>>>>> theirs']);
  });

  it('reviews the operation in progress from a subfolder, and changes nothing', () => {
    const work = makeRepository(inFile('src/a.txt'));
    const state = () =>
      readdirSync(work.root, { recursive: true }).map((name) => [name, statSync(work.path(`${name}`)).size]);
    assert.match(reviewed(work.root).join(), /^1,src\/a.txt markers <{7} HEAD/);
    writeFileSync(work.path('src/a.txt'), OURS);
    const before = state();
    const lost = { kind: 'lost', side: 'theirs', line: 10, lines: ['clean change'] };
    const dropped = { kind: 'dropped', side: 'theirs', line: 2, lines: ['theirs'] };
    assert.deepEqual(json(work.path('src'), 'review'), {
      reviews: [{ files: [{ path: 'src/a.txt', findings: [lost, dropped] }] }],
    });
    assert.deepEqual(cli(work.path('src'), 'review').stdout.split('\n'), [
      'src/a.txt:10: error: Their change lost [lost]',
      '  | clean change',
      'src/a.txt:2: warning: Their change dropped [dropped]',
      '  | theirs',
      'Failed: 1 lost, 1 dropped.',
      '',
    ]);
    const codes = ['markers,novel', 'dropped', 'none'].map((kinds) => reviewed(work.root, `--fail-on ${kinds}`)[0]);
    assert.deepEqual(codes, [0, 1, 0]);
    assert.deepEqual(reviewed(work.root, 'main --ours main --theirs topic'), LOSS);
    assert.deepEqual(state(), before);

    work.run('add', '.');
    writeFileSync(work.path('src/a.txt'), RIGHT);
    assert.deepEqual(reviewed(work.root), [1, 'src/a.txt staged lost theirs clean change']);
    work.run('commit', '--all', '-m', 'The merge');
    assert.equal(cli(work.root, 'review HEAD').stdout, 'Passed: nothing is lost or added.\n');
    refuses(work.root, 'review', /No merge is in progress/);
  });

  it('says when the lines that it prints are back, or gone', () => {
    const work = makeRepository({ base: { a: BASE }, ours: {}, theirs: { a: BASE.replace('line 1\n', '') } });
    work.change({ a: BASE.replace('line 9\n', '') });
    const { stdout } = cli(work.root, 'review');
    assert.match(
      stdout,
      /lost: these lines are back.*\n {2}\| line 1\n.*conflicts: these lines are gone.*\n {2}\| line 9\n/,
    );
  });

  it('passes a harmless drop, whatever --fail-on says', () => {
    const [base, ours, theirs] = ['4.0.0', '4.2.1', '4.1.5'].map((version) => ({ f: `"vite": "^${version}"\n` }));
    const work = makeRepository({ base, ours, theirs });
    work.change(ours);
    assert.deepEqual(reviewed(work.root, '--fail-on dropped'), [0, 'f dropped theirs lower version "vite": "^4.1.5"']);
  });

  it('reviews every merge of a range, also in a bare clone', () => {
    const work = committedLoss();
    const bad = work.run('rev-parse', 'HEAD').trim();
    work.goTo('topic');
    work.commit({ b: 'b\n' }, 'more');
    work.goTo('main');
    work.run('merge', '--no-edit', 'topic');
    const bare = join(temporaryFolder(), 'bare.git');
    work.run('clone', '--bare', work.root, bare);
    const { reviews } = json(join(bare, 'refs'), 'review topic~2..main');
    assert.deepEqual(
      reviews.map(({ commit, files }) => [commit, files.length]),
      [
        [work.run('rev-parse', 'HEAD').trim(), 0],
        [bad, 1],
      ],
    );
    assert.deepEqual(reviewed(bare, bad), LOSS);
    assert.match(cli(work.root, 'review topic..').stdout, /^Merge \w{12} The merge\n[^]*Failed in 1 of 2 merges/);
    assert.deepEqual(reviewed(bare, 'topic~1..topic'), [0]);
    refuses(bare, 'review', /bare repository/);
    refuses(bare, 'review topic', /topic is not a merge/);
    refuses(bare, 'review nowhere..main', /There is no commit nowhere/);
  });

  it('reviews a squash and a cherry-pick, given their sides', () => {
    const work = makeRepository({
      ...inFile('src/a.txt'),
      theirs: [{ early: 'early\n' }, { 'src/a.txt': THEIRS }],
      operation: 'cherry-pick',
    });
    work.commit({ 'src/a.txt': OURS }, 'picked');
    assert.deepEqual(reviewed(work.root, '--ours HEAD^ --theirs topic --base topic^'), LOSS);
    assert.deepEqual(
      reviewed(work.root, '--ours HEAD^ --theirs topic'),
      LOSS.toSpliced(1, 0, 'early lost theirs early'),
    );
  });

  it('reviews a Mercurial merge and its commit, files that are not text included', () => {
    const { base, ours, theirs } = inFile('src/a.txt');
    const work = makeRepository({
      system: 'hg',
      base: { ...base, b: '\0base' },
      ours,
      theirs: { ...theirs, b: '\0theirs' },
    });
    writeFileSync(work.path('src/a.txt'), OURS);
    assert.deepEqual(reviewed(work.root), LOSS);
    work.run('resolve', '--mark', '--all');
    writeFileSync(work.path('b'), '\0base');
    work.run('commit', '-m', 'The merge');
    assert.deepEqual(reviewed(work.root, 'tip'), LOSS.toSpliced(1, 0, 'b lost theirs file changed'));
    refuses(work.root, 'review --rebase', /only in git/);
  });

  it('names the cause of bad arguments', () => {
    const folder = temporaryFolder();
    const BAD = {
      review: /is in no working copy/,
      'review --fail-on typo': /not "typo"/,
      'review --ours main': /both --ours and --theirs/,
      'review a b': /no use for "b"/,
      'review --stdin': /review has no option --stdin/,
      'review --what': /Unknown option '--what'\. See/,
      merge: /no command "merge"/,
    };
    for (const [args, cause] of Object.entries(BAD)) refuses(folder, args, cause);
    assert.match(cli(folder, '--help').stdout, /Examples\n {2}conflict-slides review/);
  });

  describe('says what it could not check', () => {
    it('in a shallow clone', () => {
      const clone = temporaryFolder();
      const work = committedLoss();
      work.run('clone', '--depth=2', pathToFileURL(work.root).href, clone);
      for (const args of ['HEAD', 'HEAD^..HEAD', '--ours HEAD^ --theirs HEAD^2'])
        refuses(clone, `review ${args}`, /shallow/);
    });

    it('without an object', () => {
      const work = makeRepository({ ...inFile('a'), theirs: { a: THEIRS, 'b/c': 'only theirs\n' } });
      work.commit({ a: RIGHT, b: null }, 'The merge');
      work.branch('later');
      work.commit({ a: 'later\n' }, 'later');
      work.goTo('main');
      work.run('merge', '--no-ff', '--no-commit', 'later');
      work.commit({ a: RIGHT }, 'Another merge');
      for (const object of ['topic:b/c', 'topic:b', 'topic:a']) {
        const id = work.run('rev-parse', object).trim();
        const path = work.path(`.git/objects/${id.slice(0, 2)}/${id.slice(2)}`);
        renameSync(path, `${path}.away`);
        const cause = new RegExp(`could not be reviewed.*(${id}|missing)`);
        assert.match(refuses(work.root, 'review topic..main', cause), /Another merge\na:1: error: Their change lost/);
        renameSync(`${path}.away`, path);
      }
    });

    it('of an octopus, and still reviews the rest of the range', () => {
      const work = committedLoss();
      for (const name of ['x', 'y']) {
        work.run('checkout', '-b', name, 'main');
        work.commit({ [name]: name }, name);
      }
      work.goTo('main');
      work.run('merge', '--no-ff', '--no-commit', 'x', 'y');
      refuses(work.root, 'review', /octopus/);
      work.run('commit', '-m', 'Octopus');
      assert.match(refuses(work.root, 'review topic..main', /octopus/), /Their change lost/);
    });

    it('of a file past the limit', () => {
      const work = makeRepository(inFile('a'));
      writeFileSync(work.path('a'), '');
      truncateSync(work.path('a'), MAX_TEXT_BYTES + 1);
      refuses(work.root, 'review', /a could not be reviewed. It is over 50 MiB/);
    });

    it('with an old git', () => {
      needs('sh');
      const [work, folder] = [committedLoss(), temporaryFolder()];
      const script = `case "$*" in *" version") echo git version 2.34.1;; *) PATH="\${PATH#*:}" exec git "$@";; esac`;
      writeFileSync(join(folder, 'git'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
      const env = { PATH: folder + delimiter + process.env.PATH };
      refuses(work.root, 'review HEAD', /needs git 2.38 or later, and this git is 2.34.1/, { env });
    });
  });

  describe('follows names and modes:', () => {
    const renamed = (first: Record<number, string>): Scenario => ({
      base: { old: BASE },
      ours: { mine: { from: 'old', content: numberedFile({ 0: 'ours' }) } },
      theirs: { yours: { from: 'old', content: numberedFile({ ...first, 11: 'last' }) } },
    });

    for (const [kept, gone] of [
      ['mine', 'yours'],
      ['yours', 'mine'],
    ]) {
      it(`a file that both sides moved may stay as ${kept}`, () => {
        const work = makeRepository(renamed({}));
        work.change({ [kept]: numberedFile({ 0: 'ours', 11: 'last' }), [gone]: null });
        assertReviewed(work, [0]);
      });
    }

    it("keeping one side's moved file loses the other's clean change", () => {
      const work = makeRepository(renamed({ 0: 'theirs' }));
      work.change({ mine: numberedFile({ 0: 'ours' }), yours: null });
      assertReviewed(work, [1, 'mine lost theirs last', 'mine dropped theirs theirs']);
    });

    it('a move that is undone is lost, and a new one loses nothing', () => {
      const other = BASE.replaceAll('line', 'another line');
      const work = makeRepository({
        base: { a: BASE, b: other },
        ours: { b: `${other}ours\n` },
        theirs: { moved: { from: 'a' } },
      });
      work.change({ a: { from: 'moved' }, c: { from: 'b' } });
      assertReviewed(work, [1, 'a lost theirs moved from a to moved', 'c outside moved from b to c']);
    });

    it('a new file may stay in a folder that the other side renamed', () => {
      const work = makeRepository({
        base: { 'd/a': BASE },
        ours: { 'e/a': { from: 'd/a' } },
        theirs: { 'd/new': 'new\n' },
      });
      work.change({ 'e/new': null, 'd/new': 'new\n' });
      assertReviewed(work, [0]);
    });

    /** Starts the merge again, after `change` has made the last commit of theirs. */
    function mergeWith(scenario: Scenario, change: (work: TestRepository) => void) {
      needs('sh');
      const work = makeRepository(scenario);
      work.run('reset', '--hard');
      work.goTo('topic');
      change(work);
      work.commit({}, 'theirs 2');
      work.goTo('main');
      work.attempt('merge', '--no-commit', 'topic');
      return work;
    }

    it('an executable bit and an empty file can be lost', () => {
      const work = mergeWith({ ...inFile('a'), theirs: { a: THEIRS, empty: '' } }, (it) =>
        chmodSync(it.path('a'), 0o755),
      );
      writeFileSync(work.path('a'), RIGHT);
      assert.deepEqual(reviewed(work.root), [0]);
      chmodSync(work.path('a'), 0o644);
      assert.deepEqual(reviewed(work.root), [1, 'a lost theirs made executable']);
      work.change({ empty: null });
      assertReviewed(work, [1, 'a lost theirs made executable', 'empty lost theirs file added']);
    });

    it('a change of type is lost where it merged cleanly, and dropped where it clashed', () => {
      const scenario = {
        base: { clean: 'target', both: BASE, folder: THEIRS },
        ours: { both: OURS, folder: RIGHT },
        theirs: {},
      };
      const work = mergeWith(scenario, (it) => {
        for (const name of ['clean', 'both', 'folder']) rmSync(it.path(name));
        for (const name of ['clean', 'both']) symlinkSync('target', it.path(name));
        mkdirSync(it.path('folder'));
        writeFileSync(it.path('folder/inside'), 'inside\n');
      });
      work.run('read-tree', '--reset', '-u', 'HEAD');
      work.run('commit', '--allow-empty', '-m', 'The merge');
      const [status, ...findings] = reviewed(work.root, 'HEAD');
      assert.deepEqual(
        [status, ...findings.map((words) => words.replace(/ line.*/, ''))],
        [
          1,
          'clean lost theirs made a link',
          'both dropped theirs made a link',
          'folder dropped theirs',
          'folder/inside dropped theirs inside',
        ],
      );
    });

    it('a new file that gave way to a folder is dropped, under its own name', () => {
      const work = makeRepository({ base: { a: BASE }, ours: { 'd/a': 'inside\n' }, theirs: { d: 'file\n' } });
      work.change({ 'd~topic': null });
      assertReviewed(work, [0, 'd dropped theirs file']);
    });

    it("a submodule's new commit can be lost", () => {
      const work = makeRepository(inFile('a'));
      const commitWith = (digit: string, ...parents: string[]) => {
        work.run('read-tree', 'main');
        work.run('update-index', '--add', '--cacheinfo', `160000,${digit.repeat(40)},module`);
        return work
          .run('commit-tree', '-m', 'x', work.run('write-tree').trim(), ...parents.flatMap((id) => ['-p', id]))
          .trim();
      };
      const base = commitWith('1');
      const merge = commitWith('1', commitWith('1', base), commitWith('2', base));
      assert.deepEqual(reviewed(work.root, merge), [1, 'module lost theirs submodule changed']);
    });
  });

  describe("keeps the repository's text from acting", () => {
    const [name, line] = ['::stop, 100%\n\x1b[2J', '::error::\x1b]0;title\x07 ##[error] \u202e'];
    let work: TestRepository;
    before(() => {
      needs('sh');
      work = makeRepository({ ...inFile('a'), theirs: { a: THEIRS, [name]: `${line}\n` } });
      work.commit({ a: RIGHT, [name]: null }, '\x1b[31m merge');
    });
    const SAFE_LINE = '::error::\\u001b]0;title\\u0007 ##\\u005berror] \\u202e';

    it('under GitHub Actions, where findings become annotations', () => {
      const env = { GITHUB_ACTIONS: 'true' };
      const commit = work.run('rev-parse', '--short=12', 'HEAD').trim();
      const title = `Their change lost in ${commit}`;
      const annotation = `::error file=%3A%3Astop%2C 100%25%0A\\u001b[2J,line=1,title=${title}::${title}%0A${SAFE_LINE}`;
      assert.deepEqual(cli(work.root, 'review HEAD', { env }).stdout.split('\n'), [
        `Merge ${commit} \\u001b[31m merge`,
        './::stop, 100%\\u000a\\u001b[2J:1: error: Their change lost [lost]',
        `  | ${SAFE_LINE}`,
        'Failed: 1 lost.',
        annotation,
        '',
      ]);
      const { stdout, stderr } = cli(work.root, 'review HEAD --json', { env });
      const [{ path, findings }] = JSON.parse(stdout).reviews[0].files;
      assert.deepEqual([path, findings[0].lines, stderr], [name, [line], `${annotation}\n`]);
    });

    it('on a terminal, where it is in colour unless NO_COLOR is set', () => {
      const onTerminal = (NO_COLOR: string) => {
        const args = ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', process.execPath, command(), 'review', 'HEAD'];
        return start('python3', args, work.root, { env: { NO_COLOR, TERM: 'xterm' } }).stdout;
      };
      const [coloured, uncoloured] = ['', '1'].map(onTerminal);
      assert.ok(coloured.includes('\x1b[31merror:') && coloured.includes(SAFE_LINE));
      assert.ok(uncoloured.includes('error:') && !uncoloured.includes('\x1b'));
    });
  });
});
