import { type LineRange, sameLines } from '../markers/lines';
import { byVersion, type Outline, type Stretch, withoutChanges } from './outline';
import { within } from './regions';
import type { Sections } from './sharedLines';
import { findStretches, mayBeJoined } from './stretchFinder';

/** A conflict, and the lines of a result that stand for it. */
export interface Resolution {
  sections: Sections;
  range: LineRange;
}

/** A result, cut into what stands for the merged stretches and what stands for the conflicts. */
export interface DividedResult {
  stretches: { stretch: Stretch; range: LineRange }[];
  /** One between each two stretches. Conflicts that were resolved as one are joined, with the lines between them. */
  resolutions: Resolution[];
}

export function divideResult(outline: Outline, result: readonly string[]): DividedResult {
  const found = findStretches(outline, result).flatMap((range, index) => (range ? [{ index, range }] : []));
  const kept = found.filter(({ index, range }, at) => {
    if (!mayBeJoined(outline, index)) return true;
    const [above, below] = [found[at - 1], found[at + 1]];
    const between = new Set(within(result, range));
    const neighbours = [
      { sections: joined(outline, above.index, index), lines: result.slice(above.range.end, range.start) },
      { sections: joined(outline, index, below.index), lines: result.slice(range.end, below.range.start) },
    ];
    // Git may have shown the conflicts above and below as one. If the user then kept both sides, the text that seems to
    // resolve one of them has lines of the other, and the two have to be taken as one here too.
    return neighbours.every(({ sections, lines }, side) => {
      if (sameLines(lines, sections.ours) || sameLines(lines, sections.theirs)) return true;
      const [own, other] = [sections, neighbours[1 - side].sections].map(linesOf);
      const isForeign = (line: string): boolean => !own.has(line) && (other.has(line) || between.has(line));
      return !lines.some((line) => line.trim() !== '' && isForeign(line));
    });
  });
  return {
    stretches: kept.map(({ index, range }) => ({ stretch: outline.stretches[index], range })),
    resolutions: kept.slice(1).map((below, at) => ({
      sections: joined(outline, kept[at].index, below.index),
      range: { start: kept[at].range.end, end: below.range.start },
    })),
  };
}

function linesOf({ ours, base, theirs }: Sections): Set<string> {
  return new Set([ours, base, theirs].flat());
}

/** All between two stretches, as one conflict. */
function joined(outline: Outline, above: number, below: number): Sections {
  if (below === above + 1) return outline.conflicts[above];
  return byVersion((name) =>
    outline.conflicts.slice(above, below).flatMap((conflict, at) => {
      if (at === 0) return conflict[name];
      const stretch = outline.stretches[above + at];
      return withoutChanges(outline, stretch, name === 'base' ? stretch.changes : []).concat(conflict[name]);
    }),
  );
}
