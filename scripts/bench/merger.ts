import { spawnSync } from 'node:child_process';
import { createReadStream, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { type Conflict, lineAfter } from '../../src/markers/conflict';
import { lineSource, sameLines, splitLines } from '../../src/markers/lines';
import { parse } from '../../src/markers/parse';
import { FileHistory } from '../../src/merge/history';
import { merge } from '../../src/merge/merge';
import type { Versions } from '../../src/merge/analysis';

// Wider than any look-alike in the files, so that every block has one reading.
const MARKER_SIZE = 31;
const NAMES = ['ours', 'base', 'theirs'] as const;

const tallies = new Map<string, { hits: number; all: number }>();

function tally(name: string, hit: boolean) {
  const { hits, all } = tallies.get(name) ?? { hits: 0, all: 0 };
  tallies.set(name, { hits: hits + Number(hit), all: all + 1 });
}

function git(folder: string, args: string[], input?: string) {
  const env = { ...process.env, GIT_CONFIG_GLOBAL: join(folder, 'no-config'), GIT_CONFIG_NOSYSTEM: '1' };
  const run = spawnSync('git', args, { cwd: folder, env, input, encoding: 'utf8', maxBuffer: Infinity });
  // The merge commands exit with a small number where there are conflicts.
  if (run.status === null || run.status > 127) throw new Error(`git ${args[0]} failed: ${run.error ?? run.stderr}`);
  return run.stdout;
}

function mergeFile(folder: string, ...flags: string[]) {
  return git(folder, ['merge-file', '-p', `--marker-size=${MARKER_SIZE}`, ...flags, ...NAMES]);
}

/** What `git merge` writes, in the two-way style and in diff3's. It diffs in another way than `git merge-file`. */
function mergeCommits(folder: string, versions: Versions) {
  const commit = (name: (typeof NAMES)[number]) =>
    `commit refs/heads/${name}\ncommitter Test <test@example.com> 0 +0000\ndata 0\n` +
    (name === 'base' ? '' : 'from refs/heads/base\n') +
    `M 100644 inline file\ndata ${Buffer.byteLength(versions[name])}\n${versions[name]}\n`;
  git(folder, ['fast-import', '--force', '--quiet'], commit('base') + commit('ours') + commit('theirs'));
  return ['merge', 'diff3'].map((style) => {
    const merged = git(folder, ['-c', `merge.conflictStyle=${style}`, 'merge-tree', 'heads/ours', 'heads/theirs']);
    return git(folder, ['cat-file', 'blob', `${merged.split('\n')[0]}:file`]);
  });
}

function conflictsOf(text: string) {
  return parse(text, { markerSize: MARKER_SIZE });
}

/** The diff3 block with the same sides. Look-alikes pair up in order, if both styles have equally many. */
function counterpart(conflict: Conflict, twoWay: Conflict[], diff3: Conflict[]) {
  const alike = (other: Conflict) => sameLines(other.ours, conflict.ours) && sameLines(other.theirs, conflict.theirs);
  const [own, others] = [twoWay.filter(alike), diff3.filter(alike)];
  return own.length === others.length ? others[own.indexOf(conflict)] : undefined;
}

/** The text with its first conflicts resolved, in turn to theirs, ours, both, nothing and a new line. */
function resolveFirst(text: string, conflicts: Conflict[]) {
  let lines = splitLines(text);
  for (const [index, conflict] of [...conflicts.entries()].reverse()) {
    const { ours, theirs } = conflict;
    const resolution = [theirs, ours, ours.concat(theirs), [], ['resolved in other words']][index % 5];
    lines = lines.slice(0, conflict.startLine).concat(resolution, lines.slice(lineAfter(conflict)));
  }
  return `${lines.join('\n')}\n`;
}

function measureRecovery(tool: string, versions: Versions, [twoWayText, diff3Text]: string[]) {
  const history = new FileHistory(versions);
  const [twoWay, diff3] = [conflictsOf(twoWayText), conflictsOf(diff3Text)];
  const text = lineSource(twoWayText);
  twoWay.forEach((conflict, index) => {
    const analysis = history.analyze(conflict, text);
    tally(`${tool}: two-way conflicts that get a base`, analysis.conflict.base !== null);
    tally(`${tool}: two-way conflicts that get an exact base`, analysis.exactBase);
    const truth = counterpart(conflict, twoWay, diff3)?.base;
    if (!truth) return;
    const isRight = ({ base }: Conflict) => base !== null && sameLines(base, truth);
    const later = resolveFirst(twoWayText, twoWay.slice(0, index));
    tally(`${tool}: right base, where the sides are a diff3 block's`, isRight(analysis.conflict));
    tally(
      `${tool}: the same, with the earlier conflicts resolved`,
      isRight(history.analyze(conflictsOf(later)[0], lineSource(later)).conflict),
    );
    if (analysis.exactBase) tally(`${tool}: wrong base, among those called exact`, !isRight(analysis.conflict));
  });
  const diff3Source = lineSource(diff3Text);
  for (const conflict of diff3) {
    tally(`${tool}: diff3 bases confirmed as exact`, history.analyze(conflict, diff3Source).exactBase);
  }
}

function measure(folder: string, versions: Versions) {
  for (const name of NAMES) writeFileSync(join(folder, name), versions[name]);
  const { text } = merge(versions.base, versions.ours, versions.theirs, { favor: 'ours' });
  tally('files equal to git merge-file --ours', text === mergeFile(folder, '--ours'));
  measureRecovery('git merge-file', versions, [mergeFile(folder), mergeFile(folder, '--diff3')]);
  measureRecovery('git merge', versions, mergeCommits(folder, versions));
}

function readRecord(line: string, number: number): Versions {
  try {
    const record = JSON.parse(line);
    const missing = NAMES.find((name) => typeof record?.[name] !== 'string');
    if (missing) throw new Error(`it has no string "${missing}"`);
    return { base: record.base, ours: record.ours, theirs: record.theirs };
  } catch (cause) {
    throw new Error(`Line ${number} is not a record: ${(cause as Error).message}`, { cause });
  }
}

async function main(path: string | undefined) {
  if (!path) throw new Error('Usage: npm run bench:merger -- CASES.jsonl');
  if (!existsSync(path)) throw new Error(`${path} does not exist.`);
  const folder = mkdtempSync(join(tmpdir(), 'bench-merger-'));
  try {
    git(folder, ['init', '--quiet']);
    writeFileSync(join(folder, '.gitattributes'), `file conflict-marker-size=${MARKER_SIZE}\n`);
    let number = 0;
    for await (const line of createInterface({ input: createReadStream(path), crlfDelay: Infinity })) {
      number++;
      if (line.trim() !== '') measure(folder, readRecord(line, number));
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  if (tallies.size === 0) throw new Error(`${path} holds no records.`);
  for (const [name, { hits, all }] of [...tallies].sort(([a], [b]) => a.localeCompare(b))) {
    console.log(`${name.padEnd(68)}${((100 * hits) / all).toFixed(1).padStart(6)}%  ${hits} of ${all}`);
  }
}

main(process.argv[2]).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
