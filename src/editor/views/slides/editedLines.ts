import { type LineRange, type LineSource, readLines } from '../../../markers/lines';

/**
 * Follows some lines of a document through any edits. It holds on to the line above and the line below, so that lines
 * typed at either edge, or where there were none, count as inside.
 */
export class EditedLines {
  private first: number;
  private last: number;
  private readonly above: string | undefined;
  private readonly below: string | undefined;

  constructor(text: LineSource, { start, end }: LineRange) {
    [this.first, this.last] = [Math.max(start - 1, 0), end];
    [this.above] = readLines(text, start - 1, start);
    [this.below] = readLines(text, end, end + 1);
  }

  /** Text from somewhere in line `from` to somewhere in line `to` was replaced. */
  follow(from: number, to: number, replacement: string): void {
    if (from > this.last) return;
    const growth = replacement.split('\n').length - 1 - (to - from);
    this.first = to < this.first ? this.first + growth : Math.min(this.first, from);
    this.last = Math.max(this.last, to) + growth;
  }

  rangeIn(text: LineSource): LineRange {
    const lines = readLines(text, this.first, this.last + 1);
    const start = this.above === undefined ? 0 : lines.indexOf(this.above) + 1;
    const below = this.below === undefined ? -1 : lines.lastIndexOf(this.below);
    return { start: this.first + start, end: this.first + (below < start ? lines.length : below) };
  }
}
