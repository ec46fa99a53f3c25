import type { Side } from '../../markers/conflict';
import { distinctiveLines, MOVED_LINES_SHARE, placesOf } from '../addedLines';
import type { Paths } from '../paths';
import type { Place } from '../repository';
import type { Tool } from '../tool';
import { DIFF_SETTINGS } from './history';
import type { FileRecord, MergeState } from './mergeState';

export async function findAddedLines(
  hg: Tool,
  paths: Paths,
  file: FileRecord,
  { nodes }: MergeState,
  side: Side,
  lines: string[],
  share = MOVED_LINES_SHARE,
): Promise<Place[]> {
  const wanted = distinctiveLines(lines);
  if (wanted.size === 0 || !file.base) return [];
  const diff = await hg.text(['diff', '--hidden', ...DIFF_SETTINGS, `--rev=${file.base.node}`, `--rev=${nodes[side]}`]);
  return placesOf(paths, diff, { wanted, share, except: [file.name, file[side]?.name ?? file.name] });
}
