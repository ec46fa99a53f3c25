import { readState } from '../disk';
import type { Operation } from '../repository';
import type { Tool } from '../tool';
import { lookUp, shortId } from './objects';
import { resolvedFiles, unmergedFiles } from './stages';

const MAX_STASHES = 20;
const MAX_COMPARED_FILES = 20;

/** An operation under way. Ours is always `HEAD`. */
export interface Progress {
  operation: Operation;
  /** The commit being brought in, and whether its whole history comes, only its own change, or the reverse of that. */
  incoming?: { id: string; applied: 'merged' | 'picked' | 'reverted' };
}

export async function readProgress(git: Tool, gitFolder: string): Promise<Progress> {
  const [heads, branch, rebase] = await Promise.all([
    lookUp(git, ['HEAD', 'MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'REBASE_HEAD']),
    git.text(['symbolic-ref', '--quiet', 'HEAD'], { emptyCode: 1 }),
    readRebase(gitFolder),
  ]);
  const [head, merged, picked, reverted, rebased] = heads.map((object) => object?.id);
  const ours = branchName(branch.trim()) ?? (head && shortId(head));

  if (rebase) {
    const names = { ours: await nameOf(git, rebase.onto), theirs: rebase.branch ?? (rebased && shortId(rebased)) };
    const operation: Operation = { kind: 'rebase', names, nextStep: 'git rebase --continue' };
    // Both parents of a merge that `--rebase-merges` replays may be the user's.
    if (merged) return { operation, incoming: { id: merged, applied: 'merged' } };
    const id = picked ?? rebased;
    return { operation: { ...operation, own: 'theirs' }, incoming: id ? { id, applied: 'picked' } : undefined };
  }
  const single = picked ?? reverted;
  if (single) {
    const kind = picked ? 'cherry-pick' : 'revert';
    return {
      operation: { kind, names: { ours, theirs: shortId(single) }, nextStep: `git ${kind} --continue` },
      incoming: { id: single, applied: picked ? 'picked' : 'reverted' },
    };
  }
  // A squash leaves no MERGE_HEAD, but its message lists the commits, newest first.
  const tip = merged ?? /^commit ([0-9a-f]+)$/m.exec((await readState(gitFolder, 'SQUASH_MSG')) ?? '')?.[1];
  if (tip) {
    const given = /^Merge (?:remote-tracking )?(?:branch|tag) '(\S+)'/.exec(
      (await readState(gitFolder, 'MERGE_MSG')) ?? '',
    );
    const names = { ours, theirs: given?.[1] ?? (await nameOf(git, tip)) };
    return {
      operation: { kind: 'merge', names, own: 'ours', nextStep: 'git commit' },
      incoming: { id: tip, applied: 'merged' },
    };
  }
  if ((await readState(gitFolder, 'rebase-apply', 'applying')) !== undefined) {
    return { operation: { kind: 'cherry-pick', names: { ours }, nextStep: 'git am --continue' } };
  }
  const stash = await appliedStash(git);
  if (!stash) return { operation: { kind: 'unknown', names: { ours } } };
  const theirs = `stash@{${stash.position}}`;
  const nextStep = stash.position === 0 ? 'git stash drop' : `git stash drop ${theirs}`;
  return {
    operation: { kind: 'stash', names: { ours, theirs }, own: 'theirs', nextStep },
    incoming: { id: stash.id, applied: 'picked' },
  };
}

function branchName(ref: string | undefined): string | undefined {
  return /^refs\/(?:heads|remotes|tags)\/(.+)/.exec(ref ?? '')?.[1];
}

async function nameOf(git: Tool, id: string): Promise<string> {
  const refs = await git.text([
    'for-each-ref',
    '--format=%(refname)',
    `--points-at=${id}`,
    'refs/heads',
    'refs/remotes',
    'refs/tags',
  ]);
  return branchName(refs.split('\n').find((ref) => !ref.endsWith('/HEAD'))) ?? shortId(id);
}

async function readRebase(gitFolder: string): Promise<{ onto: string; branch?: string } | undefined> {
  for (const backend of ['rebase-merge', 'rebase-apply']) {
    const onto = await readState(gitFolder, backend, 'onto');
    if (onto) return { onto, branch: branchName(await readState(gitFolder, backend, 'head-name')) };
  }
  return undefined;
}

/** A stash that conflicts leaves no state file, but stays in the list: it is the one whose change the stages hold. */
async function appliedStash(git: Tool): Promise<{ id: string; position: number } | undefined> {
  const list = await git.text([
    'rev-list',
    '--walk-reflogs',
    '--ignore-missing',
    `-${MAX_STASHES}`,
    'refs/stash',
    '--',
  ]);
  const stashes = list.split('\n').filter(Boolean);
  if (stashes.length === 0) return undefined;
  const unmerged = await unmergedFiles(git);
  const files = (unmerged.length > 0 ? unmerged : await resolvedFiles(git)).slice(0, MAX_COMPARED_FILES);
  const names = stashes.flatMap((id) => files.flatMap(({ name }) => [`${id}^:${name}`, `${id}:${name}`]));
  const blobs = await lookUp(git, names);

  const matches = stashes.map(
    (_, position) =>
      files.filter(({ base, theirs }, index) => {
        const at = 2 * (position * files.length + index);
        return (base ?? theirs) && blobs[at]?.id === base?.id && blobs[at + 1]?.id === theirs?.id;
      }).length,
  );
  const most = Math.max(...matches);
  const position = matches.indexOf(most);
  return most > 0 ? { id: stashes[position], position } : undefined;
}
