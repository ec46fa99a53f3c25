import type { Conflict } from '../../markers/conflict';
import { Change } from '../edits/change';
import { mergeEdits } from '../edits/edit';
import { giveUp, mergeInside } from '../edits/merges';

/** Merges each further side into those before it, over the base that stands between them, if no words overlap. */
export function mergeAllSides({ sides, bases }: Conflict): string[] | undefined {
  let merged: string[] | undefined = sides[0];
  for (let next = 1; merged && next < sides.length; next++) {
    const base = bases.at(next - 1) ?? bases.at(0);
    if (!base) return undefined;
    const [first, second] = [merged, sides[next]].map((lines) => new Change(base, lines).pairedEdits());
    merged = mergeEdits(base, first, second, (overlap) => mergeInside(overlap, giveUp));
  }
  return merged;
}
