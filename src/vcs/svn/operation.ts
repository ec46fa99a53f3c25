import type { OperationSteps } from '../steps';
import type { Tool } from '../tool';
import { isLocal } from './conflicts';
import { textOf } from './xml';

/** Such as `/topic:r4-5`. All that is left of a resolved merge is this record in the root's properties. */
export async function mergedRevisions(svn: Tool): Promise<string[] | undefined> {
  const changed = await svn.text(['diff', '--internal-diff', '--properties-only', '--depth=empty']);
  if (!/^\w+: svn:mergeinfo\r?$/m.test(changed)) return undefined;
  return Array.from(changed.matchAll(/^ +Merged (.+?)\r?$/gm), ([, revisions]) => revisions);
}

/** There is no abort: `svn revert` would also discard the changes that were there before the merge. */
export async function mergeSteps(svn: Tool): Promise<OperationSteps> {
  const merged = (await mergedRevisions(svn)) ?? [];
  const args = ['commit', `--message=${`Merge ${merged.join(', ')}`.trim()}`];
  return { continue: { executable: svn.program(), args, env: {}, unmergedRevisions: await laterThan(svn, merged) } };
}

/**
 * A merge of several ranges stops at the first that conflicts, and leaves no record of the others. Only the
 * repository can tell whether the branch has later revisions, and a server is not asked.
 */
async function laterThan(svn: Tool, merged: string[]): Promise<string[] | undefined> {
  if (!isLocal(textOf(await svn.text(['info', '--xml']), 'root') ?? '')) return undefined;
  const later: string[] = [];
  for (const [, branch, last] of merged.map((range) => /^(.+):r(?:.*\D)?(\d+)\*?$/.exec(range) ?? ['', '', ''])) {
    // A branch that has been deleted since cannot be asked.
    const eligible = await svn.text(['mergeinfo', '--show-revs=eligible', `^${branch}@`, '.']).catch(() => undefined);
    if (eligible === undefined) return undefined;
    const revisions = eligible.match(/\d+/g)?.filter((revision) => Number(revision) > Number(last)) ?? [];
    later.push(...revisions.map((revision) => `${branch}:r${revision}`));
  }
  return later;
}
