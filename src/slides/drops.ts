import type { Conflict, Side } from '../markers/conflict';
import { characterCount, sameLines } from '../markers/lines';
import { similarity, surplus, tally, type Tally, tallyWords } from './text/tally';

/** Past this many characters, only whole lines are compared. */
const MAX_FOR_WORDS = 50_000;

interface Counted {
  text: string[];
  lines: Tally;
  words: Tally;
}

/** One side's change, the other's, and a slide, as counts of words or of lines. */
type Counts = Record<'base' | 'side' | 'other' | 'slide', Tally>;

function has(counts: Tally, item: string): number {
  return counts.get(item) ?? 0;
}

/** The slide lacks something that the side added, and the other side's removals do not explain it. */
function lacksAddition({ base, side, other, slide }: Counts): boolean {
  const least = (item: string): number => has(side, item) + Math.min(has(other, item) - has(base, item), 0);
  return [...surplus(side, base).keys()].some((item) => has(slide, item) < least(item));
}

/** The slide has something that the side removed, and the other side's additions do not explain it. */
function undoesRemoval({ base, side, other, slide }: Counts): boolean {
  const most = (item: string): number => has(side, item) + Math.max(has(other, item) - has(base, item), 0);
  return [...surplus(base, side).keys()].some((item) => has(slide, item) > most(item));
}

function leavesOut(base: Counted | null, side: Counted, other: Counted, slide: Counted): boolean {
  if (sameLines(slide.text, side.text) || (base && sameLines(base.text, side.text))) return false;
  const counts = (unit: 'lines' | 'words'): Counts => ({
    base: (base ?? other)[unit],
    side: side[unit],
    other: other[unit],
    slide: slide[unit],
  });
  if (lacksAddition(counts('words'))) return true;
  // Counts cannot show a change of order or layout alone.
  const sameWords = (them: Counted | null): boolean => !!them && similarity(side.words, them.words) === 1;
  const isOther = sameLines(slide.text, other.text);
  if (isOther && sameWords(other)) return true;
  if (!base) return false;
  if (sameLines(slide.text, base.text) || (isOther && sameWords(base))) return true;
  // A slide that joins both sides has the text that one replaced, as part of the other. That undoes nothing.
  const keptWhole = surplus(side.lines, base.lines).size > 0 && surplus(side.lines, slide.lines).size === 0;
  if (keptWhole && !isOther) return false;
  return undoesRemoval(counts('words')) || undoesRemoval(counts('lines'));
}

/** Judges any number of slides of one conflict, counting its sections only once. */
export function dropFinder(conflict: Conflict): (lines: string[]) => Side[] {
  const size = characterCount(conflict.ours) + characterCount(conflict.theirs) + characterCount(conflict.base ?? []);
  const count = (text: string[]): Counted => {
    const lines = tally(text);
    return { text, lines, words: size > MAX_FOR_WORDS ? lines : tallyWords(text) };
  };
  const [base, ours, theirs] = [conflict.base && count(conflict.base), count(conflict.ours), count(conflict.theirs)];
  return (lines) => {
    const slide = count(lines);
    const dropped = { ours: leavesOut(base, ours, theirs, slide), theirs: leavesOut(base, theirs, ours, slide) };
    return (['ours', 'theirs'] as const).filter((side) => dropped[side]);
  };
}

/** The sides that made a change which `lines` leaves out. With no base, a side's change is what it alone has. */
export function droppedSides(conflict: Conflict, lines: string[]): Side[] {
  return dropFinder(conflict)(lines);
}
