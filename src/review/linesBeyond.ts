import { tally, type Tally } from '../slides/text/tally';

/** Takes one `item` out of the counts, if there is one. */
export function take(counts: Tally, item: string): boolean {
  const count = counts.get(item) ?? 0;
  if (count > 0) counts.set(item, count - 1);
  return count > 0;
}

/** The lines that `lines` has more often than `others`, in order. */
export function linesBeyond(lines: readonly string[], others: readonly string[]): string[] {
  const counts = tally(others);
  return lines.filter((line) => !take(counts, line));
}
