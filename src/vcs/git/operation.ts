import { readdir } from 'node:fs/promises';
import type { Side } from '../../markers/conflict';
import { ifPresent, readState } from '../disk';
import type { Operation } from '../repository';
import type { Tool } from '../tool';
import { lookUp, shortId } from './objects';
import { patchPosition, readRebase, readSequence, type Rebase, type Sequence } from './sequence';
import { resolvedFiles, type Stages, unmergedFiles } from './stages';

/** What a stopped operation keeps in the git folder. With reftable, the heads of a pick or revert are not files. */
export const STATE_FILES = [
  'MERGE_HEAD',
  'MERGE_MSG',
  'SQUASH_MSG',
  'CHERRY_PICK_HEAD',
  'REVERT_HEAD',
  'rebase-merge',
  'rebase-apply',
  'sequencer',
];
const MAX_STASHES = 100;
const MAX_COMPARED_FILES = 20;

/** An operation under way. Ours is always `HEAD`. */
export interface Progress {
  operation: Operation;
  /** The git command that goes on with it. */
  command?: 'merge' | 'squash' | 'rebase' | 'cherry-pick' | 'revert' | 'am';
  /** The commit being brought in, and whether its whole history comes, only its own change, or the reverse of that. */
  incoming?: { id: string; applied: 'merged' | 'picked' | 'reverted'; octopus?: boolean };
  rebase?: Rebase;
  sequence?: Sequence;
  /** Absent unless it is certain which stash was applied. */
  stash?: AppliedStash;
}

export interface AppliedStash {
  id: string;
  /** Such as `stash@{1}`. */
  name: string;
}

export function appliesPatches({ command, rebase }: Progress): boolean {
  return command === 'am' || rebase?.backend === 'apply';
}

export async function hasStateFiles(gitFolder: string): Promise<boolean> {
  return !!(await ifPresent(readdir(gitFolder)))?.some((name) => STATE_FILES.includes(name));
}

/** A merge, pick, revert or stash can be started inside a paused rebase. It is then the one that is given. */
export async function readProgress(git: Tool, gitFolder: string): Promise<Progress> {
  const [heads, branch, rebase, sequence, mergeHeads, squashMessage] = await Promise.all([
    lookUp(git, ['HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'REBASE_HEAD', 'AUTO_MERGE']),
    git.text(['symbolic-ref', '--quiet', 'HEAD'], { emptyCode: 1 }),
    readRebase(gitFolder),
    readSequence(git, gitFolder),
    readState(gitFolder, 'MERGE_HEAD'),
    readState(gitFolder, 'SQUASH_MSG'),
  ]);
  const [head, picked, reverted, rebased, written] = heads.map((object) => object?.id);
  const ours = branchName(branch.trim()) ?? (head && shortId(head));
  // An octopus merge stops only for conflicts with its last head.
  const merged = mergeHeads?.split('\n').at(-1);

  const single = reverted ?? (rebase && picked === rebased ? undefined : picked);
  if (single) {
    const kind = reverted ? 'revert' : 'cherry-pick';
    const position = sequence?.position;
    const names = { ours, theirs: shortId(single) };
    return {
      operation: { kind, names, nextStep: `git ${kind} --continue`, ...(position && { position }) },
      command: kind,
      incoming: { id: single, applied: reverted ? 'reverted' : 'picked' },
      sequence,
    };
  }
  // A squash leaves no MERGE_HEAD, but its message lists the commits, newest first.
  const tip = merged ?? /^Squashed .*\s+commit ([0-9a-f]+)$/m.exec(squashMessage ?? '')?.[1];
  if (tip && !rebase?.replaysMerge) {
    const octopus = !!merged && merged !== mergeHeads;
    const message = (await readState(gitFolder, 'MERGE_MSG')) ?? '';
    const given = octopus ? undefined : /^Merge (?:remote-tracking )?(?:branch|tag) '(\S+)'/.exec(message)?.[1];
    const names = { ours, theirs: given ?? (await nameOf(git, tip, message)) };
    return {
      operation: { kind: 'merge', names, own: 'ours', nextStep: 'git commit' },
      command: merged ? 'merge' : 'squash',
      incoming: { id: tip, applied: 'merged', octopus },
    };
  }
  if (rebase && !rebase.paused) return rebaseProgress(git, rebase, merged, rebased);
  if ((await readState(gitFolder, 'rebase-apply', 'applying')) !== undefined) {
    const position = await patchPosition(gitFolder);
    const subject = (await readState(gitFolder, 'rebase-apply', 'final-commit'))?.split('\n', 1)[0];
    const nextStep = 'git am --continue';
    return { operation: { kind: 'cherry-pick', names: { ours }, nextStep, position, subject }, command: 'am' };
  }
  const unmerged = await unmergedFiles(git);
  // The record of resolved files outlives a commit, but the tree that the merge wrote does not.
  const stashes = await stashesHolding(git, unmerged.length > 0 || !written ? unmerged : await resolvedFiles(git));
  if (stashes.found.length > 0) {
    const stash = stashes.isCertain ? stashes.found[0] : undefined;
    const nextStep = stash && `git stash drop ${stash.name}`.replace(' stash@{0}', '');
    return {
      operation: { kind: 'stash', names: { ours, theirs: stash?.name }, own: 'theirs', nextStep },
      incoming: { id: stashes.found[0].id, applied: 'picked' },
      stash,
    };
  }
  // Between two commits of a series. Conflicts here come from a command that leaves no record, such as `git apply`.
  if (unmerged.length === 0) {
    if (sequence) {
      const { kind } = sequence;
      return { operation: { kind, names: { ours }, nextStep: `git ${kind} --continue` }, command: kind, sequence };
    }
    if (rebase) return { ...(await rebaseProgress(git, rebase, undefined, rebased)), incoming: undefined };
  }
  return { operation: { kind: 'unknown', names: { ours } } };
}

async function rebaseProgress(git: Tool, rebase: Rebase, merged?: string, rebased?: string): Promise<Progress> {
  const { onto, headName, position } = rebase;
  const names = { ours: await nameOf(git, onto), theirs: branchName(headName) ?? (rebased && shortId(rebased)) };
  const operation: Operation = { kind: 'rebase', names, nextStep: 'git rebase --continue', position };
  // Both parents of a merge that `--rebase-merges` replays may be the user's.
  if (merged) return { operation, command: 'rebase', rebase, incoming: { id: merged, applied: 'merged' } };
  const incoming: Progress['incoming'] = rebased ? { id: rebased, applied: 'picked' } : undefined;
  return { operation: { ...operation, own: 'theirs' }, command: 'rebase', rebase, incoming };
}

/** The revisions that are merged. The base names nothing if the sides share no history. */
export type SideCommits = Record<'base' | Side, string>;

export async function commitsOfSides(git: Tool, { incoming }: Progress): Promise<SideCommits | undefined> {
  if (!incoming) return undefined;
  const { id, applied } = incoming;
  if (applied === 'picked') return { base: `${id}^`, ours: 'HEAD', theirs: id };
  if (applied === 'reverted') return { base: id, ours: 'HEAD', theirs: `${id}^` };
  return { base: (await git.text(['merge-base', 'HEAD', id], { emptyCode: 1 })).trim(), ours: 'HEAD', theirs: id };
}

function branchName(ref: string | undefined): string | undefined {
  return /^refs\/(?:heads|remotes|tags)\/(.+)/.exec(ref ?? '')?.[1];
}

/** Of several names for a commit, the one that a merge's message quotes comes first. */
async function nameOf(git: Tool, id: string, message = ''): Promise<string> {
  const refs = await git.text([
    'for-each-ref',
    '--format=%(refname)',
    `--points-at=${id}`,
    'refs/heads',
    'refs/remotes',
    'refs/tags',
  ]);
  const names = refs.split('\n').flatMap((ref) => (ref.endsWith('/HEAD') ? [] : (branchName(ref) ?? [])));
  return names.find((name) => message.includes(`'${name}'`)) ?? names.at(0) ?? shortId(id);
}

/** A stash that conflicts leaves no state file, but stays in the list: it is one whose change the stages hold. */
async function stashesHolding(git: Tool, conflicted: Stages[]): Promise<{ found: AppliedStash[]; isCertain: boolean }> {
  const files = conflicted.slice(0, MAX_COMPARED_FILES);
  const args = ['rev-list', '--walk-reflogs', '--ignore-missing', 'refs/stash', '--'];
  const all = files.length > 0 ? (await git.text(args)).split('\n').filter(Boolean) : [];
  const stashes = all.slice(0, MAX_STASHES).map((id, position) => ({ id, name: `stash@{${position}}` }));
  const blobs = await lookUp(
    git,
    stashes.flatMap(({ id }) => files.flatMap(({ name }) => [`${id}^:${name}`, `${id}:${name}`])),
  );
  const found = stashes.filter((_, position) =>
    files.some(({ base, theirs }, index) => {
      const at = 2 * (position * files.length + index);
      return (base ?? theirs) && blobs[at]?.id === base?.id && blobs[at + 1]?.id === theirs?.id;
    }),
  );
  return { found, isCertain: found.length === 1 && all.length <= MAX_STASHES };
}
