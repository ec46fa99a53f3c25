import { wordsAndMarks } from './tokens';

/** How often each line or word occurs. */
export type Tally = Map<string, number>;

export function tally(items: Iterable<string>): Tally {
  const counts: Tally = new Map();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** What `a` has more of than `b`. */
export function surplus(a: Tally, b: Tally): Tally {
  const counts: Tally = new Map();
  for (const [item, count] of a) {
    const extra = count - (b.get(item) ?? 0);
    if (extra > 0) counts.set(item, extra);
  }
  return counts;
}

export function total(counts: Tally): number {
  let sum = 0;
  for (const count of counts.values()) sum += count;
  return sum;
}

/** How much the two have in common. */
export function overlap(a: Tally, b: Tally): number {
  let sum = 0;
  for (const [item, count] of a) sum += Math.min(count, b.get(item) ?? 0);
  return sum;
}

/** From 0, with nothing in common, to 1. */
export function similarity(a: Tally, b: Tally): number {
  const size = total(a) + total(b);
  return size === 0 ? 1 : (2 * overlap(a, b)) / size;
}

export function tallyWords(lines: readonly string[]): Tally {
  return tally(wordsAndMarks(lines));
}
