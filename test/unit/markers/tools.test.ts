import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { lineAfter } from '../../../src/markers/conflict';
import { scan } from '../../../src/markers/parse';
import { readings } from '../../../src/markers/readings';
import { needs } from '../../support/needs';
import { textOf } from './support';

const SIDES = ['ours', 'theirs'];
const ENV = {
  ...process.env,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  HGRCPATH: '',
  HGPLAIN: '1',
  HGUSER: 'Test <test@example.invalid>',
};

const LINES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', '', '}', '</p>', '- item', '+ item', 'x = y', 'YQ==', 'i++', 'Title'];
const line = fc.constantFrom(...LINES);
const change = fc.oneof(
  { arbitrary: fc.constant(null), weight: 3 },
  { arbitrary: fc.array(line, { maxLength: 2 }), weight: 1 },
);

/** Three versions of a file. In a `whole` one every difference collides, so taking a side gives that side's file. */
function merges(count, seed, whole = false) {
  const rows = fc.array(fc.tuple(line, change, change), { minLength: 3, maxLength: 14 });
  const ends = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean());
  return fc.sample(fc.tuple(rows, ends), { seed, numRuns: count }).map(([table, terminated], number) => {
    const version = (column) => {
      const lines = table.flatMap((row, at) => {
        if (!whole) return column === 0 ? row[0] : (row[column] ?? row[0]);
        const collides = row[1] || at === table.length - 1;
        const first = column === 1 ? (row[1] ?? []) : [];
        return collides ? [`keep ${at}`, ...first, `${column}.${at} ${row[0]}`] : `keep ${at}`;
      });
      return number % 2 === 0 || terminated[column] ? textOf(lines) : lines.join('\n');
    };
    return { name: `f${number}`, base: version(0), ours: version(1), theirs: version(2) };
  });
}

/** Every text that taking one side of each conflict can give: more than one only where a conflict is ambiguous. */
function resolutions(text, side, markerSize?) {
  const { conflicts, problems } = scan(text, { markerSize });
  assert.deepEqual(problems, [], text);
  const lines = text.split(/(?<=\n)/);
  let results = [''];
  let next = 0;
  for (const conflict of conflicts) {
    const above = lines.slice(next, conflict.startLine).join('');
    const choices = readings(conflict).map(({ sides, unterminated }) =>
      unterminated?.sides[side] ? sides[side].join('\n') : textOf(sides[side]),
    );
    results = results.flatMap((result) => choices.map((choice) => result + above + choice));
    next = lineAfter(conflict);
  }
  return { conflicts: conflicts.length, texts: results.map((result) => result + lines.slice(next).join('')) };
}

describe('merges made by the real tools', () => {
  let folder;
  let tally;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'markers-'));
    tally = { conflicts: 0, checks: 0, ambiguous: 0 };
  });
  afterEach(() => rmSync(folder, { recursive: true, force: true }));

  /** Runs a tool, which may report conflicts through an exit status of up to `worst`. */
  function run(tool, args, worst = 0) {
    needs(tool);
    const { error, status, stdout, stderr } = spawnSync(tool, args, { cwd: folder, env: ENV, encoding: 'utf8' });
    assert.ifError(error);
    assert.ok(status <= worst, `${tool} ${args.join(' ')}: ${stderr}`);
    return stdout;
  }
  const write = (name, text) => writeFileSync(join(folder, name), text);
  const writeAll = (files, version) => files.forEach((file) => write(file.name, file[version]));
  const readAll = (files) => files.map(({ name }) => readFileSync(join(folder, name), 'utf8'));
  const writeVersions = (file) => ['base', ...SIDES].forEach((version) => write(version, file[version]));

  /** git supplies a missing final line end and leaves no trace of it, so for git that line end is not compared. */
  function check(merged, side, expected, { byGit = false, markerSize = undefined } = {}) {
    const level = (text) => (byGit ? text.replace(/(?<=[^\n])$/, '\n') : text);
    const { conflicts, texts } = resolutions(merged, side, markerSize);
    if (!texts.map(level).includes(level(expected))) assert.deepEqual(texts, [expected], merged);
    tally.conflicts += conflicts;
    tally.checks++;
    if (texts.length > 1) tally.ambiguous++;
  }

  function assertTested() {
    assert.ok(tally.conflicts > tally.checks / 4 && tally.ambiguous < tally.checks / 5, JSON.stringify(tally));
  }

  for (const style of ['merge', 'diff3', 'zdiff3']) {
    it(`git merge-file in ${style} style, at several widths`, () => {
      merges(60, 4).forEach((file, number) => {
        const size = [7, 3, 9, 32][(number >> 1) % 4];
        const args = ['-c', `merge.conflictStyle=${style}`, 'merge-file', '-p', `--marker-size=${size}`];
        const flags = style === 'merge' ? [] : [`--${style}`];
        const merge = (...more) => run('git', [...args, ...flags, ...more, 'ours', 'base', 'theirs'], 127);
        writeVersions(file);
        const merged = merge();
        const markerSize = size < 7 ? size : undefined;
        SIDES.forEach((name, side) => check(merged, side, merge(`--${name}`), { byGit: true, markerSize }));
      });
      assertTested();
    });
  }

  it('git merge in each style', () => {
    const files = merges(100, 5);
    const git = (args, worst = 0) =>
      run('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', ...args], worst);
    const commit = (version) => {
      writeAll(files, version);
      git(['add', '.']);
      git(['commit', '-m', version]);
    };
    git(['init', '-b', 'main']);
    commit('base');
    git(['switch', '-c', 'topic']);
    commit('theirs');
    git(['switch', 'main']);
    commit('ours');
    for (const style of ['merge', 'diff3', 'zdiff3']) {
      const merge = (...more) => {
        git(['-c', `merge.conflictStyle=${style}`, 'merge', '--no-commit', ...more, 'topic'], 1);
        const texts = readAll(files);
        git(['merge', '--abort']);
        return texts;
      };
      const merged = merge();
      SIDES.forEach((name, side) =>
        merge('-X', name).forEach((text, at) => check(merged[at], side, text, { byGit: true })),
      );
    }
    assertTested();
  });

  it('hg merge with :merge, :merge3 and :mergediff', function () {
    this.timeout(180_000);
    // With other seeds `:merge` can write a repeated line both above and below a block, which no parser can undo.
    const files = merges(200, 6);
    const commit = (version) => {
      writeAll(files, version);
      run('hg', ['commit', '--addremove', '-m', version]);
    };
    run('hg', ['init']);
    commit('base');
    commit('theirs');
    run('hg', ['update', '0']);
    commit('ours');
    const merge = (tool) => {
      run('hg', ['merge', '--tool', tool], 1);
      const texts = readAll(files);
      run('hg', ['update', '--clean', '.']);
      return texts;
    };
    const favoured = [merge(':merge-local'), merge(':merge-other')];
    for (const tool of [':merge', ':merge3', ':mergediff']) {
      merge(tool).forEach((merged, at) => favoured.forEach((texts, side) => check(merged, side, texts[at])));
    }
    assertTested();
  });

  for (const flag of ['-E', '-A']) {
    it(`diff3 ${flag}`, () => {
      for (const file of merges(80, 7, true)) {
        writeVersions(file);
        const merged = run('diff3', ['-m', flag, 'ours', 'base', 'theirs'], 1);
        SIDES.forEach((name, side) => check(merged, side, file[name]));
      }
      assertTested();
    });
  }

  it('diff3 -A with a change that both sides made', () => {
    const file = { base: 'old\n1\n2\nb', ours: 'new\n1\n2\no', theirs: 'new\n1\n2\nt\n' };
    writeVersions(file);
    const merged = run('diff3', ['-m', '-A', 'ours', 'base', 'theirs'], 1);
    SIDES.forEach((name, side) => assert.equal(resolutions(merged, side).texts[0], file[name]));
  });
});
