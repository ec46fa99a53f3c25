// Reviews every merge of each clone with the command, and times that beside git's own look at the same merges.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Finding } from '../../src/review/finding';
import { runCommand } from '../fit/history/command';

interface Review {
  commit: string;
  unchecked?: string;
  files: { findings: Finding[] }[];
}

const COMMAND = resolve('dist/cli.js');
const COLUMNS = ['merges', 'failed', 'unchecked', 'review s', 'git log s', 'merges only s'];

/** Processor time, with that of all subprocesses, so that other work on the machine counts for little. */
function timed(folder: string, command: string[]): { output: string; seconds: number; failed: boolean } {
  const script = 'TIMEFORMAT="%U %S"; time "$@"';
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script, 'bash', ...command], {
    cwd: folder,
    maxBuffer: 2 ** 31,
  });
  const [user, system] = `${stderr}`.trim().split(/\s/).slice(-2).map(Number);
  return { output: command[0] === 'git' ? '' : `${stdout}`, seconds: user + system, failed: status !== 0 };
}

function measure(clone: string): { reviews: Review[]; figures: number[] } {
  const roots = execFileSync('git', ['rev-list', '--max-parents=0', 'HEAD'], { cwd: clone, encoding: 'utf8' });
  const range = `${roots.trim().split('\n').at(-1)}..HEAD`;
  const own = timed(clone, [process.execPath, COMMAND, 'review', range, '--json']);
  const logs = [[], ['--merges']].map((flags) => timed(clone, ['git', 'log', '--remerge-diff', ...flags, range]));
  const { reviews } = JSON.parse(own.output) as { reviews: Review[] };
  const fails = ({ kind, harmless }: Finding) => !harmless && (kind === 'markers' || kind === 'lost');
  const failed = reviews.filter(({ files }) => files.some(({ findings }) => findings.some(fails)));
  const unchecked = reviews.filter((review) => review.unchecked);
  // In a partial clone git stops at the first blob that it lacks, and its time then says nothing.
  const seconds = [own, ...logs].map((run) => (logs.some(({ failed }) => failed) ? NaN : run.seconds));
  return { reviews: [...failed, ...unchecked], figures: [reviews.length, failed.length, unchecked.length, ...seconds] };
}

function printRow(cells: (string | number)[], name: string): void {
  const texts = cells.map((cell) =>
    typeof cell === 'number' ? `${Math.round(10 * cell) / 10}`.replace('NaN', '-') : cell,
  );
  console.log(`${texts.map((text) => text.padStart(14)).join('')}  ${name}`);
}

runCommand(
  'npm run bench:history -- [--failures FOLDER] CLONE...',
  { failures: { type: 'string' } },
  (clones, { failures }) => {
    execFileSync(process.execPath, ['scripts/prepare.mjs']);
    printRow(COLUMNS, '');
    let totals = COLUMNS.map(() => 0);
    for (const clone of clones) {
      const { reviews, figures } = measure(clone);
      printRow(figures, clone);
      totals = totals.map((total, column) => total + (figures[column] || 0));
      if (typeof failures !== 'string') continue;
      mkdirSync(failures, { recursive: true });
      writeFileSync(join(failures, `${clone.replace(/\W+/g, '-')}.json`), JSON.stringify(reviews));
    }
    printRow(totals, 'in all');
  },
);
