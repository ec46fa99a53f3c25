// A branch's reflog has one entry for a whole rebase. It gives the new base and both tips, but not from which old
// commit on the rebase replayed, nor which commits it left out. Those are found by comparing the old and new commits.
import type { FinishedRebase } from '../merges';
import type { Tool } from '../tool';
import type { Checkout } from './checkout';
import { mergeAgain, withScratchObjects } from './mergeAgain';
import { lookUp } from './objects';

/** It starts with the command, such as `pull --rebase`. Before 2.26 git wrote `rebase finished`. */
const FINISH = /^(?!commit\b).*(?:\(finish\)|finished): refs\/heads\/\S+ onto ([0-9a-f]{40,})$/;
const LOG = ['log', '--no-show-signature', '--encoding=UTF-8', '-z'];

interface ReplayedCommit {
  id: string;
  /** The author and date, which rewording keeps. */
  authored: string;
  subject: string;
}

export async function lastRebase(checkout: Checkout): Promise<FinishedRebase> {
  const { git } = checkout;
  const ref = (await git.text(['symbolic-ref', '--quiet', 'HEAD'], { emptyCode: 1 })).trim();
  if (!ref) throw unsettled('HEAD is on no branch, as during a rebase, and only a branch records a finished one.');
  const branch = ref.replace('refs/heads/', '');
  const entries = await rows(git, ['%H', '%gd', '%gs'], ['--walk-reflogs', '--date=unix', ref]);
  const index = entries.findIndex(([, , message]) => FINISH.test(message));
  if (index < 0 || index === entries.length - 1) throw unsettled(`The reflog of ${branch} has no finished rebase.`);
  const [[result, selector, message], [theirs]] = entries.slice(index);
  const ours = FINISH.exec(message)?.[1] ?? '';
  if (!(await lookUp(git, [ours]))[0]) throw unsettled(`The base of the last rebase, ${ours}, is missing.`);
  const rebase = { result, ours, theirs, branch, date: new Date(1000 * Number(/(\d+)}$/.exec(selector)?.[1])) };

  // Git leaves out on its own the commits whose change the new base has.
  const old = await commitsIn(git, ['--cherry-pick', '--right-only', `${ours}...${theirs}`]);
  const missing = withoutCounterpart(old, await commitsIn(git, [`${ours}..${result}`]));
  const oldest = missing.filter((commit, position) => commit === old[position]);
  const isSettled = await withScratchObjects(checkout, (scratch) => leftOutOnTheWay(scratch.git, rebase, oldest));
  const mayStartAfter = isSettled ? undefined : oldest.at(-1)?.id;
  if (mayStartAfter || missing.length === 0 || (await foldedCommits(git, result))) return { ...rebase, mayStartAfter };
  const skipped: FinishedRebase['skipped'] = [];
  for (const { id, subject } of missing) {
    const patch = await git.text(['diff-tree', '--root', '--patch', '--unified=0', id, '--']);
    if (patch !== '') skipped.push({ id, subject, patch });
  }
  return { ...rebase, skipped };
}

function unsettled(cause: string): Error {
  return new Error(`${cause} Name the commits instead: the new tip, the new base as ours, and the old tip as theirs.`);
}

async function rows(git: Tool, fields: string[], args: string[]): Promise<string[][]> {
  const log = await git.text([...LOG, `--format=${fields.join('%n')}`, ...args, '--']);
  return log.split('\0').flatMap((row) => (row ? [row.split('\n')] : []));
}

/** Oldest first. */
async function commitsIn(git: Tool, range: string[]): Promise<ReplayedCommit[]> {
  const found = await rows(git, ['%H', '%ae %at', '%s'], ['--no-merges', '--topo-order', '--reverse', ...range]);
  return found.map(([id, authored, subject]) => ({ id, authored, subject }));
}

function withoutCounterpart(old: ReplayedCommit[], replayed: ReplayedCommit[]): ReplayedCommit[] {
  const [missing, unmatched] = [new Set(old), new Set(replayed)];
  for (const keys of [['authored', 'subject'], ['subject'], ['authored']] as const) {
    for (const commit of missing) {
      const counterpart = [...unmatched].find((other) => keys.every((key) => other[key] === commit[key]));
      if (counterpart && unmatched.delete(counterpart)) missing.delete(commit);
    }
  }
  return [...missing];
}

/**
 * Whether the rebase came to its oldest commits and left them out, rather than starting after them with `--onto`. The
 * reflog shows neither. But git drops a commit that changes nothing, and offers to skip only one that conflicts.
 */
async function leftOutOnTheWay(git: Tool, rebase: FinishedRebase, oldest: ReplayedCommit[]): Promise<boolean> {
  const { ours } = rebase;
  for (const { id } of oldest) {
    const [base, unchanged] = await lookUp(git, [`${id}^`, `${ours}^{tree}`]);
    if (!base) return false;
    const [{ tree, conflicted }] = await mergeAgain(git, [{ base: base.id, ours, theirs: id }]);
    if (conflicted.length > 0) return !(await branchedAmong(git, rebase, oldest));
    if (tree !== unchanged?.id) return false;
  }
  return true;
}

/** `--onto` mostly starts after a commit at which another branch is or was, or at which this one was made. */
async function branchedAmong(
  git: Tool,
  { branch, theirs }: FinishedRebase,
  commits: ReplayedCommit[],
): Promise<boolean> {
  const entries = await rows(git, ['%H', '%gD', '%gs'], ['--walk-reflogs', '--branches', '--remotes']);
  const isOwn = (selector: string): boolean => `/${selector}`.includes(`/${branch}@{`);
  const forks = entries.filter(([, selector, message]) => !isOwn(selector) || message.startsWith('branch:'));
  return forks.some(([tip]) => tip !== theirs && commits.some(({ id }) => id === tip));
}

/** Whether the rebase that ended at `result` squashed commits, which then have no counterpart though they were kept. */
async function foldedCommits(git: Tool, result: string): Promise<boolean> {
  const entries = await rows(git, ['%H', '%gs', '%P'], ['--walk-reflogs', 'HEAD']);
  const since = entries.slice(entries.findIndex(([id, message]) => id === result && message.includes('(finish):')));
  const start = since.findIndex(([, message]) => message.includes('(start):'));
  // A squash that conflicted is logged as `continue`, like a pick. But it replaces the commit before it.
  return since
    .slice(0, Math.max(start, 0))
    .some(([, message, parents], at) => /\((squash|fixup|continue)\):/.test(message) && parents === since[at + 1][2]);
}
