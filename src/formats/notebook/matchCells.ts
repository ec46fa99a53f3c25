import { matchesIn, UNMATCHED } from '../../merge/diff';
import { wordsIn } from '../../merge/words';
import type { Cell } from './notebook';

/** The share of their words that two cells need in common to count as one cell that was edited. */
const LEAST_LIKENESS = 0.5;
/** Each unmatched cell is compared with this many on either side of its place, which keeps the work linear. */
const REACH = 100;

export const contentOf = ({ type, source }: Cell): string => `${type}\n${source}`;

/** The indexes of the items that `a` and `b` have in common, in the order that both keep. */
export function commonItems(a: string[], b: string[]): [number, number][] {
  return [...matchesIn(a, b).entries()].filter(([, place]) => place !== UNMATCHED);
}

function wordsOf({ source }: Cell): Set<string> {
  return new Set(wordsIn(source));
}

function likeness(a: Set<string>, b: Set<string>): number {
  let shared = 0;
  for (const word of a) if (b.has(word)) shared++;
  return shared && (2 * shared) / (a.size + b.size);
}

/** The pairs that are alike enough, likest first. */
function alike(olds: Cell[], cells: Cell[]): [Cell, Cell][] {
  const oldWords = olds.map(wordsOf);
  const pairs = cells.flatMap((cell, index) => {
    const words = wordsOf(cell);
    const start = Math.max(Math.floor((index * olds.length) / cells.length) - REACH, 0);
    return olds
      .slice(start, start + 2 * REACH)
      .map((old, offset) => ({
        old,
        cell,
        score: old.type === cell.type ? likeness(words, oldWords[start + offset]) : 0,
      }))
      .filter(({ score }) => score >= LEAST_LIKENESS);
  });
  return pairs.sort((a, b) => b.score - a.score).map(({ old, cell }) => [old, cell]);
}

/** For each of `cells` that is not new, the one of `olds` that it came from. The surest evidence goes first. */
export function matchCells(olds: Cell[], cells: Cell[]): Map<Cell, Cell> {
  const origins = new Map<Cell, Cell>();
  const taken = new Set<Cell>();
  const match = (old: Cell | undefined, cell: Cell): void => {
    if (!old || taken.has(old) || origins.has(cell)) return;
    origins.set(cell, old);
    taken.add(old);
  };
  const unmatched = (): Cell[][] => [olds.filter((old) => !taken.has(old)), cells.filter((cell) => !origins.has(cell))];

  const byId = new Map(olds.map((old) => [old.id, old]));
  for (const cell of cells) if (cell.id !== undefined) match(byId.get(cell.id), cell);

  // The same content: first in the same order, which tells copies apart, and then anywhere.
  const [oldRest, rest] = unmatched();
  for (const [from, to] of commonItems(oldRest.map(contentOf), rest.map(contentOf))) match(oldRest[from], rest[to]);
  const byContent = new Map(unmatched()[0].map((old) => [contentOf(old), old]));
  for (const cell of rest) match(byContent.get(contentOf(cell)), cell);

  const [oldEdited, edited] = unmatched();
  for (const [old, cell] of alike(oldEdited, edited)) match(old, cell);

  // Without ids, a cell that stands where another has gone is that one, rewritten.
  const places = new Map(olds.map((old, index) => [old, index]));
  let place = 0;
  for (const cell of cells) {
    const old = olds.at(place);
    if (old?.type === cell.type && (old.id === undefined || cell.id === undefined)) match(old, cell);
    const origin = origins.get(cell);
    if (origin) place = (places.get(origin) ?? 0) + 1;
  }
  return origins;
}
