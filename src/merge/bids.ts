import type { Side } from '../markers/conflict';
import type { Ancestor, Places } from './ancestor';
import type { Bid } from './analysis';

/** Seen from an ancestor whose lines one side still has, only the other side changed anything. */
export function bid(name: string, ancestor: Ancestor, places: Places, sides: readonly string[][]): Bid | undefined {
  const theirs = ancestor.unchanged('theirs', places);
  const ours = ancestor.unchanged('ours', places);
  const base = theirs ?? ours ?? ancestor.recover(places)?.lines;
  const outcome = theirs ? 'ours' : ours ? 'theirs' : 'merge';
  return base && { ancestor: name, base: ancestor.asSection(base, sides), outcome };
}

/** A side wins if some ancestor points to it and none to the other. One from which both sides differ counts for neither. */
export function winnerOf(bids: readonly Bid[]): Side | undefined {
  const sides = (['ours', 'theirs'] as const).filter((side) => bids.some(({ outcome }) => outcome === side));
  return sides.length === 1 ? sides[0] : undefined;
}
