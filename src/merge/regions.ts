import type { Side } from '../markers/conflict';
import { type LineRange, sameLines } from '../markers/lines';
import { diffFrom } from './diff';
import { Numbering } from './numbering';
import { withoutPause } from './steps';

/** A stretch of the merge, named for who changed it, and where it stands in each version. */
export interface MergeRegion {
  kind: 'unchanged' | 'ours' | 'theirs' | 'same' | 'conflict';
  base: LineRange;
  ours: LineRange;
  theirs: LineRange;
}

/** Regions that cover all three sequences in order. As in git, changes collide when they overlap or merely touch. */
export function mergeRegions(
  base: readonly string[],
  ours: readonly string[],
  theirs: readonly string[],
): MergeRegion[] {
  const numbered = new Numbering(base);
  const changes = (['ours', 'theirs'] as const)
    .flatMap((side) => withoutPause(diffFrom(numbered, { ours, theirs }[side])).map((hunk) => ({ side, hunk })))
    .sort((a, b) => a.hunk.aStart - b.hunk.aStart);
  /** How many tokens each side's changes have added so far. */
  const growth = { ours: 0, theirs: 0 };
  const regions: MergeRegion[] = [];
  for (let [start, next] = [0, 0]; start < base.length || next < changes.length;) {
    const [before, first] = [{ ...growth }, next];
    let end = changes.at(next)?.hunk.aStart ?? base.length;
    const isChanged = end === start;
    for (; isChanged && changes[next]?.hunk.aStart <= end; next++) {
      const { side, hunk } = changes[next];
      end = Math.max(end, hunk.aEnd);
      growth[side] = hunk.bEnd - hunk.aEnd;
    }
    const rangeIn = (side: Side): LineRange => ({ start: start + before[side], end: end + growth[side] });
    const ranges = { base: { start, end }, ours: rangeIn('ours'), theirs: rangeIn('theirs') };
    let kind: MergeRegion['kind'] = isChanged ? changes[first].side : 'unchanged';
    if (changes.slice(first, next).some(({ side }) => side !== kind))
      kind = sameLines(within(ours, ranges.ours), within(theirs, ranges.theirs)) ? 'same' : 'conflict';
    regions.push({ kind, ...ranges });
    start = end;
  }
  return regions;
}

export function within(tokens: readonly string[], range: LineRange): string[] {
  return tokens.slice(range.start, range.end);
}
