import { lineAfter, type Side } from '../../markers/conflict';
import { sameLines, splitLines } from '../../markers/lines';
import { parse } from '../../markers/parse';
import { merge } from '../../merge/merge';
import { withListFile } from '../disk';
import type { Paths } from '../paths';
import type { MergedFile, OwnWork } from '../repository';
import type { Tool } from '../tool';
import { exactly } from './history';

/** A merge of two changesets. In an update or an unshelve, one side is work that no changeset holds. */
export interface CommittedMerge {
  theirs: string;
  files: MergedFile[];
}

/** See `Repository.ownWork`. `within` holds names of files and folders. */
export async function ownWork(hg: Tool, paths: Paths, merged?: CommittedMerge, within?: string[]): Promise<OwnWork[]> {
  const changed = async (...flags: string[]): Promise<string[]> => {
    const args = ['status', '--hidden', '--print0', '--no-status', '--modified', '--added', ...flags];
    const output = await (within
      ? withListFile(within.map(exactly).join('\0'), (list) =>
          hg.text([...args, '--unknown', '--ignored', `listfile0:${list}`]),
        )
      : hg.text(args));
    return output.split('\0').flatMap((name) => (name ? paths.pathOf(name) : []));
  };
  const [sinceOurs, sinceTheirs] = await Promise.all([changed(), merged && changed(`--rev=${merged.theirs}`)]);
  const notTheirs = new Set(sinceTheirs ?? sinceOurs);
  const untouched = new Set(merged?.files.filter(isAsMerged).map(({ path }) => path));
  return sinceOurs
    .filter((path) => notTheirs.has(path) && !untouched.has(path))
    .map((path) => ({ path, saved: true, staged: [] }));
}

/** Mercurial keeps no copy of a file that it merged. Taking each side in turn compares it whatever its markers' style. */
function isAsMerged({ isText, base, ours, theirs, result }: MergedFile): boolean {
  if (!isText || !ours || !theirs || !result) return false;
  const texts = [base ?? [], ours, theirs, result].map((bytes) => Buffer.from(bytes).toString('latin1'));
  const conflicts = parse(texts[3]);
  return (['ours', 'theirs'] satisfies Side[]).every((favor) => {
    const lines = splitLines(texts[3]);
    const taken = conflicts.flatMap((conflict, index) => [
      lines.slice(index > 0 ? lineAfter(conflicts[index - 1]) : 0, conflict.startLine),
      conflict[favor],
    ]);
    const rest = lines.slice(conflicts.length > 0 ? lineAfter(conflicts[conflicts.length - 1]) : 0);
    return sameLines([...taken, rest].flat(), splitLines(merge(texts[0], texts[1], texts[2], { favor }).text));
  });
}
