import { readState } from '../disk';
import type { OperationStep, OperationSteps } from '../steps';
import type { Checkout } from './checkout';
import { committing } from './commitMessage';
import { gitStep, ignoredInTheWay, pathsOf, readUncommitted, resetting, type Uncommitted } from './discards';
import { lookUp, shortId } from './objects';
import { appliesPatches, type Progress } from './operation';
import { resolvedFiles } from './stages';
import { stashSteps } from './stashSteps';

/** The commands that carry on, skip or give up an operation, as things stand now. */
export async function stepsOf(checkout: Checkout, progress: Progress): Promise<OperationSteps> {
  const { command, incoming, rebase, sequence } = progress;
  if (progress.stash) return stashSteps(checkout, progress.stash);
  if (!command) return {};
  const [uncommitted, overwritten] = await Promise.all([
    readUncommitted(checkout.git),
    ignoredInTheWay(checkout, progress),
  ]);
  const canSkip = !['merge', 'squash'].includes(command) && (incoming ?? (command === 'am' || sequence?.isUnapplied));
  const mode = rebase ? 'hard' : 'merge';
  const [skip, abort] = await Promise.all([
    canSkip ? resetting(checkout, uncommitted, { mode, target: 'HEAD', args: [command, '--skip'] }) : undefined,
    aborting(checkout, progress, uncommitted),
  ]);
  const next = await continuing(checkout, progress, uncommitted, command === 'squash' ? abort : skip);
  const { staged, unstaged } = uncommitted;
  const belonging = rebase ? unstaged : unstaged.filter((name) => staged.includes(name));
  return {
    continue: {
      ...next,
      discards: overwritten,
      unstaged: { paths: pathsOf(checkout, belonging), required: !!rebase },
    },
    ...(skip && { skip: { ...skip, discards: [...(skip.discards ?? []), ...overwritten] } }),
    abort,
  };
}

/** Git's own `--continue`, except that a commit which was resolved to nothing is left out, as git would advise. */
async function continuing(
  checkout: Checkout,
  progress: Progress,
  { staged, unstaged }: Uncommitted,
  leaveOut: OperationStep | undefined,
): Promise<OperationStep> {
  const { git } = checkout;
  const { command = '', incoming, rebase, sequence } = progress;
  const args = command === 'squash' ? ['commit'] : [command, '--continue'];
  const plain = gitStep(git, ...args);
  const byPatch = appliesPatches(progress);
  if (staged.length > 0 || command === 'merge') {
    const makesCommit = !byPatch && (incoming ?? rebase);
    return makesCommit ? committing(checkout, progress, args) : plain;
  }
  if (byPatch ? !(await wasPatchMerged(checkout)) : sequence?.isUnapplied) return { ...plain, unapplied: true };
  if (!leaveOut) return plain;
  // A rebase that merges leaves an empty commit out by itself, and any rebase's `--skip` discards unstaged edits.
  const goesOn = rebase && (rebase.backend === 'merge' || unstaged.length > 0);
  return { ...(goesOn ? plain : leaveOut), dropsCommit: true };
}

/** A patch that did not apply at all also leaves nothing staged. One that was merged left its blobs in the index. */
async function wasPatchMerged({ git, gitFolder }: Checkout): Promise<boolean> {
  const [patch = '', files] = await Promise.all([readState(gitFolder, 'rebase-apply', 'patch'), resolvedFiles(git)]);
  const isBlob = (short: string, id: string | undefined): boolean => id?.startsWith(short) ?? /^0+$/.test(short);
  return Array.from(patch.matchAll(/^index (\w+)\.\.(\w+)/gm)).some(([, from, to]) =>
    files.some(({ base, theirs }) => isBlob(from, base?.id) && isBlob(to, theirs?.id)),
  );
}

async function aborting(checkout: Checkout, progress: Progress, uncommitted: Uncommitted): Promise<OperationStep> {
  const { git, gitFolder } = checkout;
  const { command = '', rebase, sequence } = progress;
  const args = command === 'squash' ? ['reset', '--merge'] : [command, '--abort'];
  const start = rebase?.start ?? sequence?.start ?? (command === 'am' ? 'ORIG_HEAD' : 'HEAD');
  const [head, first] = (await lookUp(git, ['HEAD', start])).map((commit) => commit?.id);
  if (!head) return { ...gitStep(git, ...args), discards: pathsOf(checkout, uncommitted.staged) };
  // After a commit by hand, any series but a rebase only forgets its state. So does `am` if it found the index in use.
  const ofAm = (name: string): Promise<string | undefined> => readState(gitFolder, 'rebase-apply', name);
  const safety = command === 'am' ? ((await ofAm('dirtyindex')) ?? (await ofAm('abort-safety'))) : sequence?.stoppedAt;
  if (safety !== undefined && safety !== head) return gitStep(git, ...args);
  const target = first ?? head;
  const made = await git.text(['rev-list', '-1', head, '--not', target, ...(rebase ? [rebase.onto] : []), '--']);
  const step = await resetting(checkout, uncommitted, { mode: rebase ? 'hard' : 'merge', target, args });
  return { ...step, abandons: shortId(made) || undefined };
}
