import type { Conflict, Side } from '../markers/conflict';
import { sameLines } from '../markers/lines';

/** The sides that made a change which `lines` leaves out. */
export function droppedSides(conflict: Conflict, lines: string[]): Side[] {
  const kept = new Set(lines);
  const base = new Set(conflict.base);
  return (['ours', 'theirs'] as const).filter(
    (side) => !sameLines(conflict[side], lines) && conflict[side].some((line) => !base.has(line) && !kept.has(line)),
  );
}
