import { tally, type Tally } from '../text/tally';
import { baseOf, type Sides } from './sideChanges';

/** How often a text has each line, against how often it should have it with one side's changes. */
export class LineCounts {
  private readonly base: Tally;
  private readonly side: Tally;
  private readonly text: Tally;
  private readonly others: Tally[];

  /** Lines with the same key count as one line. */
  constructor(
    conflict: Sides,
    index: number,
    text: string[],
    private readonly keyOf: (line: string) => string,
  ) {
    const count = (lines: string[]): Tally => tally(lines.map(keyOf));
    [this.base, this.side, this.text] = [baseOf(conflict, index), conflict.sides[index], text].map(count);
    this.others = conflict.sides.filter((_, at) => at !== index).map(count);
  }

  /** The side added this line, and the text has it less often than the other sides' removals explain. */
  lacks(line: string): boolean {
    const { base, side, text, others } = this.countsOf(line);
    return side > base && text < side + Math.min(...others, base) - base;
  }

  /** The text has this line more often than the side and the other sides' additions explain. */
  hasExtra(line: string): boolean {
    const { base, side, text, others } = this.countsOf(line);
    return text > side + Math.max(...others, base) - base;
  }

  private countsOf(line: string): Record<'base' | 'side' | 'text', number> & { others: number[] } {
    const key = this.keyOf(line);
    const [base, side, text, ...others] = [this.base, this.side, this.text, ...this.others].map(
      (counts) => counts.get(key) ?? 0,
    );
    return { base, side, text, others };
  }
}
