import type { Side } from '../../markers/conflict';
import { distinctiveLines, MOVED_FILE_SHARE, MOVED_LINES_SHARE, placesOf } from '../addedLines';
import type { Destinations, Place } from '../repository';
import type { Checkout } from './checkout';
import { isText, lookUp, readBlobs, renamesBetween } from './objects';
import type { SideCommits } from './operation';
import type { Stages } from './stages';

const MAX_PROBES = 20;
const MAX_PROBE_LENGTH = 100;

export async function findAddedLines(
  { git, paths }: Checkout,
  name: string,
  commits: SideCommits,
  side: Side,
  lines: string[],
  share = MOVED_LINES_SHARE,
): Promise<Place[]> {
  const wanted = distinctiveLines(lines);
  if (wanted.size === 0 || !(await lookUp(git, [commits.base]))[0]) return [];
  // Git prints only the files whose change has one of the longest lines.
  const probes = [...wanted]
    .filter((line) => !line.includes('\0'))
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_PROBES)
    .map((line) => [...line.slice(0, 2 * MAX_PROBE_LENGTH)].slice(0, MAX_PROBE_LENGTH).join(''))
    .map((line) => line.replace(/[.[\\()*+?{|^$]/g, '\\$&'));
  const flags = ['-r', '-M', '--patch', '--unified=0', '--diff-filter=AMR', `-G${probes.join('|')}`];
  const diff = await git.text(['diff-tree', ...flags, commits.base, commits[side], '--']);
  return placesOf(paths, diff, { wanted, share, except: [name] });
}

export async function findMovedFile(checkout: Checkout, file: Stages, commits: SideCommits): Promise<Destinations> {
  const { git, paths } = checkout;
  const { name, base } = file;
  if (!base || (file.ours && file.theirs) || !(await lookUp(git, [commits.base]))[0]) return {};
  const find = async (side: Side): Promise<string | undefined> => {
    if (file[side]) return undefined;
    const renamed = new Map(await renamesBetween(git, commits.base, commits[side])).get(name);
    if (renamed !== undefined) return paths.pathOf(renamed);
    let lines: string[] = [];
    for await (const [, bytes] of readBlobs(git, [base.id])) if (isText(bytes)) lines = bytes.toString().split('\n');
    return (await findAddedLines(checkout, name, commits, side, lines, MOVED_FILE_SHARE)).at(0)?.path;
  };
  return { ours: await find('ours'), theirs: await find('theirs') };
}
