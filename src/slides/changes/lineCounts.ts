import { surplus, tally, type Tally } from '../text/tally';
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

  /** The side removed this line, and the text has it more often than the other sides' additions explain. */
  hasBack(line: string): boolean {
    const { base, side, text, others } = this.countsOf(line);
    return side < base && text > side + Math.max(...others, base) - base;
  }

  onlyReorders(): boolean {
    return surplus(this.side, this.base).size + surplus(this.base, this.side).size === 0;
  }

  private countsOf(line: string): Record<'base' | 'side' | 'text', number> & { others: number[] } {
    const key = this.keyOf(line);
    const [base, side, text, ...others] = [this.base, this.side, this.text, ...this.others].map(
      (counts) => counts.get(key) ?? 0,
    );
    return { base, side, text, others };
  }
}
