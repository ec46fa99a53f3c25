import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { temporaryFolder } from '../../lib/cleanup.mjs';
import { writeFiles } from '../../lib/project.mjs';
import { parse } from '../../../src/markers/parse';
import { merge } from '../../../src/merge/merge';
import { randomNumbers } from '../../../test/support/random';
import { medianOf, printRow, time } from './measure';
import { conflictedText, LARGE, realSource } from './texts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const timeRuns = (count: number, work: () => unknown) => medianOf(count, 0, () => time(work));

function megabytesKept(work: () => unknown[]) {
  collectGarbage();
  const before = process.memoryUsage().heapUsed;
  const kept = work();
  collectGarbage();
  assert.ok(kept.length > 0);
  return (process.memoryUsage().heapUsed - before) / 1e6;
}

async function parsing() {
  const large = conflictedText(LARGE);
  const huge = conflictedText({ lines: 10 * LARGE.lines, conflicts: 10 * LARGE.conflicts });
  assert.deepEqual([parse(large).length, parse(huge).length], [LARGE.conflicts, 10 * LARGE.conflicts]);
  const [ours, floor] = [await timeRuns(41, () => parse(large)), await timeRuns(41, () => large.split('\n'))];
  printRow('`parse`, large', ours, 'ms', ['`split`', floor]);
  const [oursHuge, floorHuge] = [await timeRuns(9, () => parse(huge)), await timeRuns(9, () => huge.split('\n'))];
  printRow('`parse`, ten times large', oursHuge, 'ms', ['large', ours]);
  printRow('the same', oursHuge, 'ms', ['`split`', floorHuge]);
  // One result for the large text is so small that the heap's own changes would blur it.
  printRow(
    'its memory',
    megabytesKept(() => parse(huge)),
    'MB',
    ['large', megabytesKept(() => Array.from({ length: 10 }, () => parse(large))) / 10],
  );
}

async function merging(name: string, versions: string[][], { withFirstCall = false } = {}) {
  const [base, ours, theirs] = versions.map((lines) => `${lines.join('\n')}\n`);
  const cwd = temporaryFolder('merge');
  writeFiles(cwd, { base, ours, theirs });
  const git = () =>
    assert.ok(spawnSync('git', ['merge-file', '-p', 'ours', 'base', 'theirs'], { cwd, maxBuffer: 1e9 }).stdout.length);
  const first = await time(() => merge(base, ours, theirs));
  const beside: [string, number] = ['`git merge-file`', await timeRuns(7, git)];
  printRow(`\`merge\`, ${name}`, await timeRuns(7, () => merge(base, ours, theirs)), 'ms', beside);
  if (withFirstCall) printRow('its first call in a process', first, 'ms', beside);
  // Correct means that nothing is lost: a line which only one side has survives wherever that side is favoured.
  for (const [favor, side, others] of [
    ['ours', 1, [0, 2]],
    ['theirs', 2, [0, 1]],
  ] as const) {
    const known = new Set(others.flatMap((index) => versions[index]));
    const result = new Set(merge(base, ours, theirs, { favor }).text.split('\n'));
    assert.ok(versions[side].every((line) => known.has(line) || result.has(line)));
  }
  assert.equal(merge(base, base, theirs).text, theirs);
}

export async function measureCore() {
  await parsing();
  const random = randomNumbers(7);
  const source = realSource(LARGE.lines);
  const edited = (mark: string) => source.map((line) => (random() < 0.01 ? `${line} // ${mark}` : line));
  await merging('100,000 lines, 1% edited', [source, edited('ours'), edited('theirs')], { withFirstCall: true });
  const unrelated = [1, 3, 7].map((part) => realSource(180_000).slice(part * 20_000, (part + 1) * 20_000));
  await merging('unrelated texts', unrelated);
  const repetitive = [0, 1, 2].map(() => Array.from({ length: 20_000 }, () => `line ${Math.floor(random() * 5)}`));
  await merging('repetitive texts', repetitive);
}
