import { sameLines } from '../markers/lines';
import type { ConflictAnalysis } from '../merge/analysis';

/** The resolution of a conflict that needs no judgement: its sides are equal, or only one differs from an exact base. */
export function trivialResolution({ conflict, exactBase, bids }: ConflictAnalysis): string[] | undefined {
  const { sides, bases, base, ambiguous } = conflict;
  if (ambiguous) return undefined;
  if (sides.every((side) => sameLines(side, sides[0]))) return sides[0];
  if (!exactBase || base === null) return undefined;
  // With several bases, a side that equals one of them has still changed another.
  if (![...bases, ...bids.map((bid) => bid.base)].every((other) => sameLines(other, base))) return undefined;
  const changed = sides.filter((side) => !sameLines(side, base));
  return changed.every((side) => sameLines(side, changed[0])) ? changed[0] : undefined;
}
