import { memoize } from '../once';
import { caselessKey } from '../text/entries';
import { indentOf, isBlank } from '../text/shape';
import { type ConflictCounts, type CountedLines, type Features } from './counts';

/** How a line starts or ends: a mark of punctuation, or `a` for a word. */
function mark(character: string | undefined): string {
  return character === undefined ? '' : /\w/.test(character) ? 'a' : character;
}

/** How one line meets the next: its last character, the change of indentation, and the next one's first character. */
function joinShape(upper: string, lower: string): string {
  const step = isBlank(upper) || isBlank(lower) ? 0 : indentOf(lower).length - indentOf(upper).length;
  return `${mark(upper.trim().at(-1))} ${step} ${mark(lower.trim()[0])}`;
}

function pairs<T>(items: T[]): [T, T][] {
  return items.slice(1).map((item, at) => [items[at], item]);
}

/** Makes the function that tells how well a candidate fits between the lines above and below. */
export function placeFeatures({ above, below, base, ours, theirs }: ConflictCounts): (slide: CountedLines) => Features {
  const inPlace = (lines: string[]): string[] => [...above.slice(-1), ...lines, ...below.slice(0, 1)];
  const known = [above, below, inPlace(ours.lines), inPlace(theirs.lines)].flatMap(pairs);
  const joins = new Set(known.map(([upper, lower]) => joinShape(upper, lower)));
  const neighbours = new Set(
    [ours, theirs].flatMap(({ lines }) => pairs(inPlace(lines)).map((pair) => pair.join('\n'))),
  );
  const balance = ours.balance === theirs.balance ? ours.balance : ours.balance + theirs.balance - base.balance;
  const blanks = (lines: string[]): number => lines.filter(isBlank).length;
  const blanksOfBoth = blanks(ours.lines) + blanks(theirs.lines) - blanks(base.lines);
  const key = memoize(caselessKey);
  const outOfOrder = (upper: string, lower: string): boolean => key(upper) > key(lower);

  return (slide) => {
    const placed = pairs(inPlace(slide.lines));
    const fresh = placed.filter((pair) => !neighbours.has(pair.join('\n')));
    const nonBlank = fresh.filter((pair) => !pair.some(isBlank));
    return {
      imbalance: Math.abs(slide.balance - balance),
      newJoins: fresh.length,
      unusualJoins: fresh.filter(([upper, lower]) => !joins.has(joinShape(upper, lower))).length,
      extraBlanks: blanks(slide.lines) - blanksOfBoth,
      newDisorder: nonBlank.filter(([upper, lower]) => outOfOrder(upper, lower)).length,
    };
  };
}
