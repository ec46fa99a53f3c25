import { onceForEach } from '../once';
import { caselessKey, hasComma } from '../text/entries';
import { indentOf, isBlank } from '../text/shape';
import { compareVersions, versionsIn } from '../text/versions';
import { type Features, type Passage, type Scene } from './scene';

/** How a line starts or ends: a mark of punctuation, or `a` for a word. */
function mark(character: string | undefined): string {
  return character === undefined ? '' : /\w/.test(character) ? 'a' : character;
}

/** The look of the place where one line meets the next. */
function seam(upper: string, lower: string): string {
  const step = isBlank(upper) || isBlank(lower) ? 0 : indentOf(lower).length - indentOf(upper).length;
  return `${mark(upper.trim().at(-1))} ${step} ${mark(lower.trim()[0])}`;
}

function pairs<T>(items: T[]): [T, T][] {
  return items.slice(1).map((item, at) => [items[at], item]);
}

/** Makes the function that tells how well a candidate sits between the lines above and below. */
export function placeFeatures({ above, below, base, ours, theirs }: Scene): (passage: Passage) => Features {
  const inPlace = (lines: string[]): string[] => [...above.slice(-1), ...lines, ...below.slice(0, 1)];
  const known = [above, below, inPlace(ours.lines), inPlace(theirs.lines)].flatMap(pairs);
  const seams = new Set(known.map(([upper, lower]) => seam(upper, lower)));
  const neighbours = new Set(
    [ours, theirs].flatMap(({ lines }) => pairs(inPlace(lines)).map((pair) => pair.join('\n'))),
  );
  const balance = ours.balance === theirs.balance ? ours.balance : ours.balance + theirs.balance - base.balance;
  const blanks = (lines: string[]): number => lines.filter(isBlank).length;
  const blanksOfBoth = blanks(ours.lines) + blanks(theirs.lines) - blanks(base.lines);
  const key = onceForEach(caselessKey);
  const outOfOrder = (upper: string, lower: string): boolean => key(upper) > key(lower);

  return (passage) => {
    const placed = pairs(inPlace(passage.lines));
    const fresh = placed.filter((pair) => !neighbours.has(pair.join('\n')));
    const solid = fresh.filter((pair) => !pair.some(isBlank));
    const versions = passage.lines.flatMap((line) => versionsIn(line.slice(0, 30)).slice(0, 1));
    return {
      imbalance: Math.abs(passage.balance - balance),
      newSeams: fresh.length,
      oddSeams: fresh.filter(([upper, lower]) => !seams.has(seam(upper, lower))).length,
      doubleBlanks: fresh.filter((pair) => pair.every(isBlank)).length,
      extraBlanks: blanks(passage.lines) - blanksOfBoth,
      indentJump: solid.reduce(
        (sum, [upper, lower]) => sum + Math.abs(indentOf(upper).length - indentOf(lower).length),
        0,
      ),
      missingCommas: solid.filter(
        ([upper, lower]) => /["\w]$/.test(upper) && (hasComma(lower) || /^\s{0,99}"/.test(lower)),
      ).length,
      disorder: placed.filter(
        ([upper, lower]) => !isBlank(lower) && indentOf(upper) === indentOf(lower) && outOfOrder(upper, lower),
      ).length,
      newDisorder: solid.filter(([upper, lower]) => outOfOrder(upper, lower)).length,
      versionRises: pairs(versions).filter(([upper, lower]) => compareVersions(upper, lower) < 0).length,
      blankAbove: Number(isBlank(above.at(-1) ?? '')),
    };
  };
}
