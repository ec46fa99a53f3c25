import { type LineRange, sameLines } from '../markers/lines';
import { diffFrom, type Hunk } from './diff';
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
  const [our, their] = [ours, theirs].map((side) => new Changes(withoutPause(diffFrom(numbered, side))));
  const regions: MergeRegion[] = [];
  let start = 0;
  while (start < base.length || our.next < Infinity || their.next < Infinity) {
    const ourStart = start + our.growth;
    const theirStart = start + their.growth;
    const byUs = our.taken;
    const byThem = their.taken;
    let end = Math.min(our.next, their.next, base.length);
    if (end === start) {
      while (Math.min(our.next, their.next) <= end) end = Math.max(end, (our.next <= end ? our : their).take());
    }
    const region: MergeRegion = {
      kind: 'unchanged',
      base: { start, end },
      ours: { start: ourStart, end: end + our.growth },
      theirs: { start: theirStart, end: end + their.growth },
    };
    if (our.taken > byUs && their.taken > byThem) {
      region.kind = sameLines(within(ours, region.ours), within(theirs, region.theirs)) ? 'same' : 'conflict';
    } else if (our.taken > byUs) region.kind = 'ours';
    else if (their.taken > byThem) region.kind = 'theirs';
    regions.push(region);
    start = end;
  }
  return regions;
}

export function within(tokens: readonly string[], range: LineRange): string[] {
  return tokens.slice(range.start, range.end);
}

/** One side's hunks, taken in order. */
class Changes {
  taken = 0;
  /** How many tokens the hunks taken have added. */
  growth = 0;

  constructor(private readonly hunks: Hunk[]) {}

  /** Where in the base the next hunk starts. */
  get next(): number {
    return this.taken < this.hunks.length ? this.hunks[this.taken].aStart : Infinity;
  }

  /** Returns where in the base the hunk ends. */
  take(): number {
    const { aEnd, bEnd } = this.hunks[this.taken++];
    this.growth = bEnd - aEnd;
    return aEnd;
  }
}
