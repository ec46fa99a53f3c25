import type { Conflict, Side } from '../markers/conflict';
import { sameLines } from '../markers/lines';
import { characterCount } from './text/shape';
import { surplus, tally, type Tally, tallyWords } from './text/tally';

/** Past this many characters, whole lines are compared instead of words. */
const MAX_FOR_WORDS = 50_000;

/** Judges any number of slides of one conflict, counting the words of its sections only once. */
export function dropFinder(conflict: Conflict): (lines: string[]) => Side[] {
  const { ours, theirs, base } = conflict;
  const count =
    characterCount(ours) + characterCount(theirs) + characterCount(base ?? []) > MAX_FOR_WORDS ? tally : tallyWords;
  const counts = { ours: count(ours), theirs: count(theirs), base: base && count(base) };

  const leavesOut = (side: Side, other: Side, lines: string[], kept: Tally): boolean => {
    if (sameLines(lines, conflict[side])) return false;
    const has = (where: Tally, word: string): number => where.get(word) ?? 0;
    if (!base || !counts.base) {
      return [...surplus(counts[side], counts[other]).keys()].some(
        (word) => has(kept, word) <= has(counts[other], word) && has(kept, word) < has(counts[side], word),
      );
    }
    if (sameLines(conflict[side], base)) return false;
    const old = counts.base;
    const added = [...surplus(counts[side], old).keys()];
    const removed = [...surplus(old, counts[side]).keys()];
    // The side changed only the layout or the order.
    if (added.length + removed.length === 0) return sameLines(lines, base) || sameLines(lines, conflict[other]);
    const byOther = (word: string): number => has(counts[other], word) - has(old, word);
    if (added.some((word) => has(kept, word) < has(counts[side], word) + Math.min(byOther(word), 0))) return true;
    // Where both sides stand whole, the words that one replaced are there as part of the other.
    if (
      added.length > 0 &&
      surplus(tally(conflict[side]), tally(lines)).size === 0 &&
      !sameLines(lines, conflict[other])
    )
      return false;
    return removed.some((word) => has(kept, word) > has(counts[side], word) + Math.max(byOther(word), 0));
  };

  return (lines) => {
    const kept = count(lines);
    return (['ours', 'theirs'] as const).filter((side) =>
      leavesOut(side, side === 'ours' ? 'theirs' : 'ours', lines, kept),
    );
  };
}

/** The sides that made a change which `lines` leaves out. With no base, only what a side alone has counts as its change. */
export function droppedSides(conflict: Conflict, lines: string[]): Side[] {
  return dropFinder(conflict)(lines);
}
