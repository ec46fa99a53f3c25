import { namedImport } from './imports';
import { bracketBalance, indentOf, isBlank, isImport } from './shape';
import { withoutVersions } from './versions';

export function hasComma(line: string): boolean {
  return line.endsWith(',');
}

export function withoutComma(line: string): string {
  return hasComma(line) ? line.slice(0, -1) : line;
}

/** What identifies an entry of a list, whatever its value: `"name"` of `"name": "1.0"`. */
export function keyOf(line: string): string {
  const named = namedImport(line);
  if (named) return `${named.head.trim()}${named.tail.trim()}`;
  const entry = withoutComma(line).trim();
  return /^("[^"]{1,200}"(?= ?:)|[\w.@/-]{1,200}(?= ?=|: ))/.exec(entry)?.[0] ?? withoutVersions(entry);
}

/** Whether each line is an entry of its own: equally indented, with its brackets closed. */
export function isList(lines: readonly string[]): boolean {
  const entries = lines.filter((line) => !isBlank(line));
  return entries.every((line) => indentOf(line) === indentOf(entries[0]) && bracketBalance(line) === 0);
}

function sortKey(line: string): string {
  return (isImport(line) ? line.trim() : keyOf(line)).replace(/["';>]/g, '');
}

export function caselessKey(line: string): string {
  return sortKey(line).toLowerCase();
}

type Order = (a: string, b: string) => number;

function orderBy(key: (line: string) => string): Order {
  return (a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b));
}

/** The ways in which people and formatters sort lists: by character, ignoring case, and by the module imported. */
export const ORDERS: Order[] = [
  orderBy(sortKey),
  orderBy(caselessKey),
  orderBy((line) => /["']([^"']{1,200})["']/.exec(line)?.[1] ?? sortKey(line)),
];

export function isSorted(lines: readonly string[], order: Order): boolean {
  return lines.every((line, index) => index === 0 || order(lines[index - 1], line) <= 0);
}
