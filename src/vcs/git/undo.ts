import type { Tool } from '../tool';
import { lookUp, shortId, treeEntries } from './objects';
import { indexLines, presentStages, resolvedFiles, unmergedFiles, writeIndex } from './stages';

/** Gives the files their stages back, from the index's record of resolved conflicts. */
export async function markUnresolved(git: Tool, names: string[]): Promise<void> {
  const [resolved, unmerged, [written]] = await Promise.all([
    resolvedFiles(git),
    unmergedFiles(git),
    lookUp(git, ['AUTO_MERGE']),
  ]);
  const wanted = new Set(names);
  const files = resolved.filter(({ name }) => wanted.has(name));
  if (files.length === 0) return;
  const [{ id: anyId }] = presentStages(files[0]);
  // Deciding a clash also changes names that had no conflict, such as a folder's files. The merge's tree has those.
  for (const { name } of [...files, ...unmerged]) wanted.delete(name);
  const merged = written && wanted.size > 0 ? await treeEntries(git, written.id, '.') : undefined;
  const entries = new Map(merged?.map((entry) => [entry.name, entry]));
  const others = merged ? [...wanted].flatMap((name) => indexLines(name, entries.get(name) ?? {}, anyId)) : [];
  // Unlike `--unresolve`, this also serves a file that was resolved by deleting it.
  const stages = files.flatMap((file) => indexLines(file.name, file, anyId));
  await writeIndex(git, ['update-index', '-z', '--index-info'], [...others, ...stages]);
}

export async function storeStash(git: Tool, id: string, message: string): Promise<void> {
  if (!(await lookUp(git, [id]))[0]) throw new Error(`Git has since deleted the stash's commit, ${shortId(id)}.`);
  const listed = await git.text(['rev-list', '--walk-reflogs', '--ignore-missing', 'refs/stash', '--']);
  if (!listed.includes(id)) await git.run(['stash', 'store', `--message=${message}`, id]);
}
