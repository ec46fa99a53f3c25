import { readFile, stat } from 'node:fs/promises';
import type { Side } from '../../markers/conflict';
import { MOVED_FILE_SHARE } from '../addedLines';
import type { Paths } from '../paths';
import { type Destinations, MAX_TEXT_BYTES, type WholeFileSide, type WholeFileSides } from '../repository';
import type { Tool } from '../tool';
import { commitsIn, contentOf, exactly, quote } from './history';
import type { FileRecord, MergeState } from './mergeState';
import { findAddedLines } from './moves';

export async function describeSides(
  hg: Tool,
  paths: Paths,
  file: FileRecord,
  state: MergeState,
): Promise<WholeFileSides> {
  const describe = async (side: Side): Promise<WholeFileSide | undefined> => {
    const version = file[side];
    if (!version) return undefined;
    const { name, node } = version;
    const copy = side === 'ours' ? file.ours?.copy : undefined;
    const size = copy
      ? (await stat(copy)).size
      : Number(await hg.text(['files', '--hidden', `--rev=${node}`, '--template={size}', exactly(name)]));
    const bytes = size > MAX_TEXT_BYTES ? undefined : await (copy ? readFile(copy) : contentOf(hg, version));
    const commits = await commitsIn(hg, `max(follow(${quote(exactly(name))}, ${node}) and not merge())`);
    return { size, bytes, commit: commits.at(0) };
  };
  const findMoved = async (): Promise<Destinations | undefined> => {
    if (!file.base || (file.ours && file.theirs)) return undefined;
    const bytes = await contentOf(hg, file.base);
    const lines = bytes.includes(0) ? [] : bytes.toString().split('\n');
    const side = file.ours ? 'theirs' : 'ours';
    return { [side]: (await findAddedLines(hg, paths, file, state, side, lines, MOVED_FILE_SHARE)).at(0)?.path };
  };
  const [ours, theirs, movedTo] = await Promise.all([describe('ours'), describe('theirs'), findMoved()]);
  return { ours, theirs, movedTo };
}
