import type { LineRange } from '../markers/lines';
import type { Hunk } from './diff';
import { firstWhere } from '../markers/search';

/** Carries positions across a diff, from its `b` back to its `a`. */
export class Alignment {
  constructor(private readonly hunks: readonly Hunk[]) {}

  /** The lines of `a` that a range of `b` stands for, with the whole of any hunk it cuts and any deletion it touches. */
  back({ start, end }: LineRange): LineRange {
    return { start: this.between(start).start, end: this.between(end).end };
  }

  /** The range starts or ends in the middle of a hunk. */
  cuts({ start, end }: LineRange): boolean {
    return [start, end].some((position) => {
      const hunk = this.hunkUpTo(position);
      return hunk !== undefined && hunk.bStart < position && position < hunk.bEnd;
    });
  }

  private hunkUpTo(position: number): Hunk | undefined {
    return this.hunks[firstWhere(this.hunks.length, (index) => this.hunks[index].bStart > position) - 1];
  }

  /** Where in `a` the boundary before line `position` of `b` may lie. */
  private between(position: number): LineRange {
    const hunk = this.hunkUpTo(position);
    if (!hunk) return { start: position, end: position };
    const { aStart, aEnd, bStart, bEnd } = hunk;
    if (position === bStart) return { start: aStart, end: bStart === bEnd ? aEnd : aStart };
    if (position < bEnd) return { start: aStart, end: aEnd };
    return { start: aEnd + position - bEnd, end: aEnd + position - bEnd };
  }
}
