import { firstWins, settleInside } from '../edits/merges';
import { union } from '../edits/weave';
import { hasComma, isList, isSorted, keyOf, ORDERS, withoutComma } from '../text/entries';
import { isBlank, isComment } from '../text/shape';
import type { Kind, Material } from './kind';

/** The entries by key, without commas; `undefined` where a key occurs twice. Blank lines are keyed by their count. */
function entriesOf(lines: string[]): Map<string, string> | undefined {
  let blanks = 0;
  const entries = new Map(lines.map((line) => [isBlank(line) ? `\n${blanks++}` : keyOf(line), withoutComma(line)]));
  return entries.size === lines.length ? entries : undefined;
}

function mergeEntry(base: string | undefined, first: string | undefined, second: string | undefined): string[] {
  if (first === undefined || second === undefined) return base === undefined ? [first ?? second ?? ''] : [];
  if (first === base || first === second) return [second];
  if (second === base) return [first];
  return settleInside({ base: base === undefined ? [] : [base], first: [first], second: [second] }, firstWins) ?? [];
}

/** Separates the entries as the sides do, and ends the list as they do. */
function withCommas(entries: string[], { base, first, second, above, below }: Material): string[] {
  const isEntry = (line: string): boolean => !isBlank(line) && !isComment(line);
  const lists = [first.lines, second.lines, base].map((lines) => lines.filter(isEntry));
  const lastOfList = hasComma(above.at(-1) ?? '') && /^[\]})]/.test(below[0]?.trim() ?? '');
  const jsonMembers = lists.flat().every((line) => /^"[^"]{1,200}" ?:/.test(line.trim()));
  if (!lastOfList && !jsonMembers && !lists.flat().some(hasComma)) return entries;
  const endsWithComma = hasComma(lists.find((lines) => lines.length > 0)?.at(-1) ?? '');
  const last = entries.findLastIndex(isEntry);
  return entries.map((line, at) => (isEntry(line) && (at < last || endsWithComma) ? `${line},` : line));
}

/** The entries of both sides, one for each key, without those that a side deleted. */
function mergeEntries({ base, first, second }: Material): string[] | undefined {
  if (!isList([...first.lines, ...second.lines])) return undefined;
  const [old, one, two] = [base, first.lines, second.lines].map(entriesOf);
  if (!old || !one || !two) return undefined;
  const keys = new Set(union([...one.keys()], [...two.keys()]));
  return [...keys].flatMap((key) => mergeEntry(old.get(key), one.get(key), two.get(key)));
}

/** Imports, dependencies, keys and other one-line entries. */
export const list: Kind = {
  name: 'list',
  labels: { either: 'lists merged', ours: 'lists merged, ours first', theirs: 'lists merged, theirs first' },
  make(material) {
    const entries = mergeEntries(material);
    return entries && withCommas(entries, material);
  },
};

/** The same, in the order that both sides keep. */
export const sortedList: Kind = {
  name: 'sorted',
  labels: {
    either: 'lists merged and sorted',
    ours: 'lists merged and sorted, ours wins',
    theirs: 'lists merged and sorted, theirs wins',
  },
  make(material) {
    const entries = mergeEntries(material);
    if (!entries || entries.length < 2) return undefined;
    const sides = [material.first.lines, material.second.lines].map((lines) => lines.filter((line) => !isBlank(line)));
    const order = ORDERS.find((each) => sides.every((lines) => isSorted(lines, each)));
    if (!order) return undefined;
    const sorted = entries.filter((line) => !isBlank(line)).sort(order);
    let next = 0;
    const placed = entries.map((line) => (isBlank(line) ? line : sorted[next++]));
    return withCommas(placed, material);
  },
};
