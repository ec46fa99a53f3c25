import type { Tool } from '../tool';
import { lookUp, shortId } from './objects';
import { resolvedFiles } from './stages';

/** Gives the files their stages back, from the index's record of resolved conflicts. */
export async function markUnresolved(git: Tool, names: string[]): Promise<void> {
  const wanted = new Set(names);
  const files = (await resolvedFiles(git)).filter(({ name }) => wanted.has(name));
  // Unlike `--unresolve`, this also serves a file that was resolved by deleting it.
  const entries = files.flatMap(({ name, base, ours, theirs }) => [
    `0 ${(base ?? ours ?? theirs)?.id.replace(/./g, '0')}\t${name}`,
    ...[base, ours, theirs].flatMap((stage, index) => (stage ? `${stage.mode} ${stage.id} ${index + 1}\t${name}` : [])),
  ]);
  if (files.length > 0) await git.run(['update-index', '-z', '--index-info'], { input: `${entries.join('\0')}\0` });
}

export async function storeStash(git: Tool, id: string, message: string): Promise<void> {
  if (!(await lookUp(git, [id]))[0]) throw new Error(`Git has since deleted the stash's commit, ${shortId(id)}.`);
  const listed = await git.text(['rev-list', '--walk-reflogs', '--ignore-missing', 'refs/stash', '--']);
  if (!listed.includes(id)) await git.run(['stash', 'store', `--message=${message}`, id]);
}
