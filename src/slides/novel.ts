import type { Conflict } from '../markers/conflict';
import { withoutSpace } from './changes/lineChanges';

const writtenLines = new WeakMap<Conflict, Set<string>>();

/** The indexes of the lines that no side and no base of the conflict has, white space aside. A blank line is not one. */
export function novelLines(conflict: Conflict, lines: readonly string[]): number[] {
  const written =
    writtenLines.get(conflict) ??
    new Set([[''], ...conflict.sides, ...conflict.bases, conflict.base ?? []].flat().map(withoutSpace));
  writtenLines.set(conflict, written);
  return lines.flatMap((line, index) => (written.has(withoutSpace(line)) ? [] : [index]));
}
