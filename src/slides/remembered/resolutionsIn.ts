import { splitLines, withoutBom } from '../../markers/lines';
import type { Versions } from '../../merge/analysis';
import { outlineMarked, outlineVersions } from '../../merge/outline';
import { within } from '../../merge/regions';
import { divideResult } from '../../merge/resolutions';
import type { PlacedConflict } from './key';

/** How a finished file resolves each conflict. With `marked` they are the conflicts that the tool will write again. */
export function resolutionsIn(
  path: string,
  versions: Versions,
  result: string,
  marked?: string,
): { conflict: PlacedConflict; lines: string[] }[] {
  const lines = splitLines(withoutBom(result));
  const outline = marked === undefined ? outlineVersions(versions) : outlineMarked(marked);
  const { stretches, resolutions } = divideResult(outline, lines);
  return resolutions.map(({ sections, range }, index) => {
    const above = outline.lines[stretches[index].stretch.range.end - 1];
    const below = outline.lines[stretches[index + 1].stretch.range.start];
    return { conflict: { sides: [sections.ours, sections.theirs], path, above, below }, lines: within(lines, range) };
  });
}
