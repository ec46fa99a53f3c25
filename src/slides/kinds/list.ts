import { union } from '../edits/edit';
import { firstWins, mergeInside } from '../edits/merges';
import { hasComma, isList, isSorted, keyOf, ORDERS, withoutComma } from '../text/entries';
import { namedImport } from '../text/imports';
import { isBlank, isComment } from '../text/shape';
import type { Kind, KindInput } from './kind';

/** The entries by key, without commas; `undefined` where a key occurs twice. Blank lines are keyed by their count. */
function entriesOf(lines: string[]): Map<string, string> | undefined {
  let blanks = 0;
  const entries = new Map(lines.map((line) => [isBlank(line) ? `\n${blanks++}` : keyOf(line), withoutComma(line)]));
  return entries.size === lines.length ? entries : undefined;
}

/** One import with the names of both, less those that a side removed. */
function mergeNames(base: string, first: string, second: string): string[] | undefined {
  const [old, one, two] = [base, first, second].map(namedImport);
  if (!one || !two) return undefined;
  const removed = (name: string): boolean =>
    !!old?.names.includes(name) && !(one.names.includes(name) && two.names.includes(name));
  const names = [...new Set(union(one.names, two.names))].filter((name) => !removed(name));
  const order = ORDERS.find((each) => isSorted(one.names, each) && isSorted(two.names, each));
  return names.length === 0 ? [] : [one.head + (order ? names.sort(order) : names).join(', ') + one.tail];
}

function mergeEntry(base: string | undefined, first: string | undefined, second: string | undefined): string[] {
  if (first === undefined || second === undefined) return base === undefined ? [first ?? second ?? ''] : [];
  if (first === base || first === second) return [second];
  if (second === base) return [first];
  const overlap = { base: base === undefined ? [] : [base], first: [first], second: [second] };
  return mergeNames(base ?? '', first, second) ?? mergeInside(overlap, firstWins) ?? [];
}

/** Separates the entries as the sides do, and ends the list as they do. */
export function withCommas(entries: string[], { base, first, second, above, below }: KindInput): string[] {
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
export function mergeEntries({ base, first, second }: KindInput): string[] | undefined {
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
  make(input) {
    const entries = mergeEntries(input);
    return entries && withCommas(entries, input);
  },
};
