import type { LineRange } from './lines';
import { firstWhere } from './search';

/**
 * Ordered ranges that move as lines come and go above them. A shift is noted, not applied, so a run of edits in one
 * place costs the same however many ranges follow it.
 */
export class ShiftingRanges {
  /** The ranges from `pivot` on are `pending` lines further down than they say. */
  private pivot = 0;
  private pending = 0;

  /** Takes the ranges over, and changes them. */
  constructor(private ranges: LineRange[]) {}

  start(index: number): number {
    return this.ranges[index].start + this.offset(index);
  }

  end(index: number): number {
    return this.ranges[index].end + this.offset(index);
  }

  /** The first range that holds `line` or lies below it; the number of ranges if there is none. */
  indexFrom(line: number): number {
    return firstWhere(this.ranges.length, (index) => this.end(index) > line);
  }

  /** The indexes of the ranges that share a line with `lines`, or that an empty `lines` falls inside. */
  touching(lines: LineRange): { first: number; after: number } {
    const first = this.indexFrom(lines.start);
    let after = first;
    while (after < this.ranges.length && this.start(after) < lines.end) after++;
    return { first, after };
  }

  /** Puts `added` in the place of the ranges from `first` up to `after`, and moves the later ones by `distance`. */
  replace(first: number, after: number, added: LineRange[], distance: number): void {
    for (; this.pivot < after; this.pivot++) this.move(this.pivot, this.pending);
    for (; this.pivot > after; this.pivot--) this.move(this.pivot - 1, -this.pending);
    this.ranges = spliced(this.ranges, first, after, added);
    this.pivot = first + added.length;
    this.pending += distance;
  }

  private offset(index: number): number {
    return index < this.pivot ? 0 : this.pending;
  }

  private move(index: number, distance: number): void {
    this.ranges[index].start += distance;
    this.ranges[index].end += distance;
  }
}

/** `splice` for any number of added items. Returns `items` itself when nothing changes. */
export function spliced<T>(items: T[], first: number, after: number, added: T[]): T[] {
  return first === after && added.length === 0 ? items : items.slice(0, first).concat(added, items.slice(after));
}
