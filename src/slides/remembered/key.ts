import { sharedEdges } from '../../markers/edges';
import { holdsAt } from '../../merge/findLines';
import { plainLines } from '../../merge/version';

/** A conflict, and where it stands. */
export interface PlacedConflict {
  sides: string[][];
  /** From the root of the repository. */
  path: string;
  /** The lines next to it. */
  above?: string;
  below?: string;
}

/** One way to know a conflict again. */
export interface ConflictKey {
  /** The same for the same sides, in any order. */
  conflict: string;
  /** Tells conflicts with the same sides apart. */
  place: string;
  /** The lines that all sides start and end with, where the key leaves them out. */
  head: string[];
  tail: string[];
}

/**
 * Some marker styles move the lines that the sides share out of a conflict, so the last key is without them. The first
 * is with them, for a resolution that does not keep those lines.
 */
export function keysOf({ sides: given, path, above = '', below = '' }: PlacedConflict): ConflictKey[] {
  const sides = given.map(plainLines);
  const keyWithout = ({ head, tail }: { head: number; tail: number }): ConflictKey => {
    const edges = { head: sides[0].slice(0, head), tail: sides[0].slice(sides[0].length - tail) };
    const texts = sides.map((side) => JSON.stringify(side.slice(head, side.length - tail)));
    const place = JSON.stringify([path, edges.head.at(-1) ?? above, edges.tail.at(0) ?? below]);
    return { conflict: texts.sort().join(), place, ...edges };
  };
  const shared = sharedEdges(sides);
  return [keyWithout({ head: 0, tail: 0 }), ...(shared.head + shared.tail > 0 ? [keyWithout(shared)] : [])];
}

/** The narrowest key that suits a resolution, and the resolution without the lines that this key leaves out. */
export function keyFor(conflict: PlacedConflict, resolution: string[]): { key: ConflictKey; lines: string[] } {
  const lines = plainLines(resolution);
  const keys = keysOf(conflict);
  const suits = ({ head, tail }: ConflictKey): boolean =>
    head.length + tail.length <= lines.length &&
    holdsAt(lines, 0, head) &&
    holdsAt(lines, lines.length - tail.length, tail);
  const key = keys.findLast(suits) ?? keys[0];
  return { key, lines: lines.slice(key.head.length, lines.length - key.tail.length) };
}
