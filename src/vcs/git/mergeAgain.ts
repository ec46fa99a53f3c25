import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Side } from '../../markers/conflict';
import { withTemporaryFolder } from '../disk';
import type { Tool } from '../tool';
import { type Checkout, commonFolderOf } from './checkout';
import { readStages, type Stages } from './stages';

/** What git makes of a merge unaided. A conflicted file is in the tree with its markers. */
export interface AutomaticMerge {
  tree: string;
  conflicted: Stages[];
}

/** With no base, git finds the common ancestors itself. */
export type MergeInputs = Record<Side, string> & { base?: string };

const MERGE_TREE = ['merge-tree', '--write-tree', '-z', '--no-messages', '--allow-unrelated-histories'];
const IDENTITY = Object.fromEntries(
  ['AUTHOR_NAME', 'AUTHOR_EMAIL', 'COMMITTER_NAME', 'COMMITTER_EMAIL'].map((name) => [`GIT_${name}`, 'unused']),
);

/** Merging writes objects. Those of `use` go to a temporary folder, so the repository may even be read-only. */
export function withScratchObjects<T>(checkout: Checkout, use: (checkout: Checkout) => Promise<T>): Promise<T> {
  const { git, paths, gitFolder } = checkout;
  return withTemporaryFolder(async (folder) => {
    await mkdir(join(folder, 'info'));
    await writeFile(join(folder, 'info', 'alternates'), `${join(await commonFolderOf(gitFolder), 'objects')}\n`);
    return use({ git: git.other('git', { GIT_OBJECT_DIRECTORY: folder }), paths, gitFolder });
  });
}

/** Why this git cannot merge outside the working tree, if it cannot. */
export async function whyTooOld(git: Tool): Promise<string | undefined> {
  const version = /\d+(\.\d+)+/.exec(await git.text(['version']))?.[0] ?? '0';
  const isTooOld = version.localeCompare('2.38', 'en', { numeric: true }) < 0;
  return isTooOld ? `This review needs git 2.38 or later, and this git is ${version}.` : undefined;
}

/** Touches neither the index nor the working tree. More than one merge at a time needs git 2.39. */
export async function mergeAgain(git: Tool, merges: MergeInputs[]): Promise<AutomaticMerge[]> {
  const pairs = await Promise.all(merges.map((merge) => commitsToMerge(git, merge)));
  const input = pairs.map((pair) => `${pair.join(' ')}\n`).join('');
  const running =
    pairs.length === 1
      ? git.text([...MERGE_TREE, ...pairs[0]], { emptyCode: 1 })
      : git.text([...MERGE_TREE, '--stdin'], { input });
  const output = await running.catch(async (error: Error) => {
    throw new Error((await whyTooOld(git)) ?? error.message);
  });
  const results = output.split('\0\0').flatMap((result) => {
    // With `--stdin`, a digit that says whether it is clean comes before the tree.
    const tree = /^(?:\d\0)?([0-9a-f]{40,})/.exec(result)?.[1];
    return tree ? { tree, conflicted: readStages(`${result}\0`) } : [];
  });
  if (results.length !== merges.length) throw new Error('Git could not repeat the merge: an object may be missing.');
  return results;
}

/** Before 2.40 `merge-tree` takes no base, so each side's tree is put in a commit on top of it. */
async function commitsToMerge(git: Tool, { base, ours, theirs }: MergeInputs): Promise<string[]> {
  if (base === undefined) return [ours, theirs];
  const onBase = async (side: string): Promise<string> =>
    (await git.text(['commit-tree', '--no-gpg-sign', '-p', base, `${side}^{tree}`], { env: IDENTITY })).trim();
  return [await onBase(ours), await onBase(theirs)];
}
