import { lineAfter } from '../../markers/conflict';
import { splitLines, withoutBom } from '../../markers/lines';
import { parse } from '../../markers/parse';
import type { Versions } from '../../merge/analysis';
import { outlineMarked, outlineVersions } from '../../merge/outline';
import { within } from '../../merge/regions';
import { divideResult } from '../../merge/resolutions';
import type { PlacedConflict } from './key';

/** How a file resolves each conflict that is not still in it. With `marked` they are the conflicts that the tool will write again. */
export function resolutionsIn(
  path: string,
  versions: Versions,
  result: string,
  marked?: string,
): { conflict: PlacedConflict; lines: string[] }[] {
  const lines = splitLines(withoutBom(result));
  const outline = marked === undefined ? outlineVersions(versions) : outlineMarked(marked);
  const { stretches, resolutions } = divideResult(outline, lines);
  const open = parse(withoutBom(result));
  return resolutions.flatMap(({ sections, range }, index) => {
    if (open.some((conflict) => conflict.startLine <= range.end && range.start <= lineAfter(conflict))) return [];
    const above = outline.lines[stretches[index].stretch.range.end - 1];
    const below = outline.lines[stretches[index + 1].stretch.range.start];
    return { conflict: { sides: [sections.ours, sections.theirs], path, above, below }, lines: within(lines, range) };
  });
}
