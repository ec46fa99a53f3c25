import { lineAfter } from '../../src/markers/conflict';
import { sameLines, splitLines, withoutBom } from '../../src/markers/lines';
import { parse } from '../../src/markers/parse';
import { merge } from '../../src/merge/merge';
import type { Finding } from '../../src/review/finding';
import { review, reviewInDetail } from '../../src/review/review';
import { randomNumbers } from '../../test/support/random';
import { type Case, loadCases } from '../fit/history/cases';
import { runCommand } from '../fit/history/command';
import { mergeFile } from '../fit/history/git';
import { median } from './speed/measure';
import { LARGE, realSource } from './speed/texts';

const ROUNDS = 9;

const hasLost = (findings: Finding[]) => findings.some(({ kind }) => kind === 'lost');
const alarms = (findings: Finding[]) => findings.some(({ kind }) => kind === 'lost' || kind === 'outside');
const linesOf = (text: string) => splitLines(withoutBom(text));

function printShare(name: string, outcomes: boolean[]): void {
  const hits = outcomes.filter(Boolean).length;
  console.log(
    `${name.padEnd(76)}${((100 * hits) / outcomes.length).toFixed(1).padStart(6)}%  ${hits} of ${outcomes.length}`,
  );
}

function withTheirs(marked: string): string {
  let lines = splitLines(marked);
  for (const conflict of parse(marked).reverse()) {
    lines = lines.slice(0, conflict.startLine).concat(conflict.theirs, lines.slice(lineAfter(conflict)));
  }
  return `${lines.join('\n')}\n`;
}

function measureFindings(cases: Case[]): void {
  const files = cases.map(({ versions, twoWay }) => ({
    versions,
    marked: twoWay.text,
    ours: mergeFile(versions, 'ours'),
  }));
  printShare(
    'lost, where our whole file is not what git merge-file --ours gives',
    files
      .filter(({ versions, ours }) => !sameLines(linesOf(versions.ours), linesOf(ours)))
      .map(({ versions }) => hasLost(review(versions, versions.ours))),
  );
  printShare(
    'lost or outside, on git merge-file --ours',
    files.map(({ versions, ours }) => alarms(review(versions, ours))),
  );
  printShare(
    "lost or outside, with theirs in each of git's conflicts",
    files.map(({ versions, marked }) => alarms(review(versions, withTheirs(marked)))),
  );
  printShare(
    "the same, given git's marked file",
    files.map(({ versions, marked }) => alarms(reviewInDetail(versions, withTheirs(marked), marked))),
  );
}

/** In processor time, and in turns, so that other work on the machine counts for little. */
function measureSpeed(): void {
  const random = randomNumbers(7);
  const source = realSource(LARGE.lines);
  const edited = (lines: string[], mark: string) =>
    `${lines.map((line) => (random() < 0.01 ? `${line} // ${mark}` : line)).join('\n')}\n`;
  const [base, ours, theirs] = [`${source.join('\n')}\n`, edited(source, 'ours'), edited(source, 'theirs')];
  const merged = merge(base, ours, theirs, { favor: 'ours' }).text;
  const results = {
    'resolved to ours': merged,
    'our whole file': ours,
    '1% edited again': edited(splitLines(merged), 'later'),
  };
  const time = (work: () => unknown) => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  };
  for (const [name, result] of Object.entries(results)) {
    const rounds = Array.from({ length: ROUNDS }, () => [
      time(() => review({ base, ours, theirs }, result)),
      time(() => merge(base, ours, theirs)),
    ]);
    const [reviewing, merging] = [0, 1].map((column) => median(rounds.map((round) => round[column])));
    console.log(`100,000 lines, ${name}: ${reviewing.toFixed(0)} ms, ${(reviewing / merging).toFixed(1)}× merge`);
  }
}

runCommand('npm run bench:review -- CLONE_OR_JSONL...', {}, (sources) => {
  measureFindings(loadCases(sources, console.error));
  measureSpeed();
});
