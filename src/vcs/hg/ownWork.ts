import { existsSync } from 'node:fs';
import { isPlainMerge } from '../../merge/markedVersions';
import { merge } from '../../merge/merge';
import { withListFile } from '../disk';
import type { MergedFile } from '../merges';
import type { Paths } from '../paths';
import type { OwnWork } from '../repository';
import type { Tool } from '../tool';
import { exactly } from './history';

/** A merge of two changesets. In an update or an unshelve, one side is work that no changeset holds. */
export interface CommittedMerge {
  theirs: string;
  files: MergedFile[];
}

/** See `Repository.ownWork`. `within` holds names of files and folders. */
export async function ownWork(hg: Tool, paths: Paths, merged?: CommittedMerge, within?: string[]): Promise<OwnWork[]> {
  /** By path, each file's status letter. */
  const changed = async (...flags: string[]): Promise<Map<string, string>> => {
    const args = ['status', '--hidden', '--print0', '--modified', '--added', ...flags];
    const output = await (within
      ? withListFile(within.map(exactly).join('\0'), (list) =>
          hg.text([...args, '--unknown', '--ignored', `listfile0:${list}`]),
        )
      : hg.text(args));
    return new Map(output.split('\0').flatMap((line) => (line ? [[paths.pathOf(line.slice(2)), line[0]]] : [])));
  };
  const [sinceOurs, sinceTheirs] = await Promise.all([
    changed('--removed'),
    merged && changed(`--rev=${merged.theirs}`),
  ]);
  const untouched = new Set(merged?.files.filter(isAsMerged).map(({ path }) => path));
  // A file that counts as removed may have been written again since.
  const isOwn = (path: string, status: string): boolean =>
    status === 'R' ? existsSync(path) : (sinceTheirs ?? sinceOurs).has(path) && !untouched.has(path);
  return [...sinceOurs].flatMap(([path, status]) => (isOwn(path, status) ? { path, saved: true, staged: [] } : []));
}

/** Mercurial keeps no copy of a file as it merged it. */
function isAsMerged({ isText, ...file }: MergedFile): boolean {
  if (!file.ours || !file.result) return false;
  // What it cannot merge by lines, it leaves as ours.
  if (!isText || !file.theirs) return file.result.length > 0 && Buffer.compare(file.ours, file.result) === 0;
  const [base, ours, theirs, result] = [file.base ?? [], file.ours, file.theirs, file.result].map((bytes) =>
    Buffer.from(bytes).toString('latin1'),
  );
  return isPlainMerge(result, { base, ours, theirs }) || result === merge(base, ours, theirs).text;
}
