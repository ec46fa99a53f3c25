import type { Side } from '../../markers/conflict';
import { shared } from '../edits/edit';
import { memoize } from '../once';
import type { Situation } from '../slide';
import { keyOf } from '../text/entries';
import { isBlank, totalBalance } from '../text/shape';
import { surplus, tally, type Tally, tallyWords, total } from '../text/tally';
import { type WholeFileChange, fileChanges } from '../wholeFile';

export type Features = Record<string, number>;

/** Only this much of a line around the conflict is read. */
const MAX_LINE = 300;

/** Lines, with counts of their texts and words. */
export class CountedLines {
  readonly lines: string[];
  /** The lines that are not blank, trimmed. */
  readonly texts: Tally;
  readonly words: Tally;
  /** The number of words. */
  readonly size: number;
  /** How many more brackets the lines open than they close. */
  readonly balance: number;

  constructor(lines: string[]) {
    this.lines = lines;
    this.texts = tally(lines.filter((line) => !isBlank(line)).map((line) => line.trim()));
    this.words = tallyWords(lines);
    this.size = total(this.words);
    this.balance = totalBalance(lines);
  }
}

/** A side, and how it differs from the base. */
export class CountedSide extends CountedLines {
  readonly added: Tally;
  readonly removed: Tally;
  readonly addedTexts: Tally;
  readonly removedTexts: Tally;

  constructor(lines: string[], base: CountedLines) {
    super(lines);
    this.added = surplus(this.words, base.words);
    this.removed = surplus(base.words, this.words);
    this.addedTexts = surplus(this.texts, base.texts);
    this.removedTexts = surplus(base.texts, this.texts);
  }
}

/** The counts of a conflict and the text around it, which the features of all its candidates share. */
export interface ConflictCounts extends Record<Side, CountedSide> {
  situation: Situation;
  base: CountedLines;
  above: string[];
  below: string[];
  around: CountedLines;
  file?: Record<Side, WholeFileChange>;
  keyOf: (line: string) => string;
}

export function countConflict(situation: Situation): ConflictCounts {
  const { ours, theirs, base: known } = situation.analysis.conflict;
  const base = new CountedLines(known ?? shared(ours, theirs));
  const [above, below] = [situation.above, situation.below].map((lines) =>
    lines.map((line) => line.slice(0, MAX_LINE)),
  );
  return {
    situation,
    base,
    ours: new CountedSide(ours, base),
    theirs: new CountedSide(theirs, base),
    above,
    below,
    around: new CountedLines([...above, ...below]),
    file: fileChanges(situation.versions),
    keyOf: memoize(keyOf),
  };
}

export function opposite(side: Side): Side {
  return side === 'ours' ? 'theirs' : 'ours';
}

/** `part` out of `whole`, or -1 where there is no whole. */
export function share(part: number, whole: number): number {
  return whole === 0 ? -1 : part / whole;
}

/** Positive where `a` is the larger. */
export function logRatio(a: number, b: number): number {
  return Math.log((a + 1) / (b + 1));
}

/** How many of the counted items pass the test. */
export function countWhere(counts: Tally, test: (item: string) => boolean): number {
  let sum = 0;
  for (const [item, count] of counts) if (test(item)) sum += count;
  return sum;
}

export function isName(word: string): boolean {
  return /^[A-Za-z_]\w\w/.test(word);
}
