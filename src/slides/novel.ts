import { withoutSpace } from './changes/lineChanges';
import type { Sides } from './changes/sideChanges';

const writtenLines = new WeakMap<Sides, Set<string>>();

/** The indexes of the lines that no side and no base of the conflict has, white space aside. A blank line is not one. */
export function novelLines(conflict: Sides, lines: readonly string[]): number[] {
  const written =
    writtenLines.get(conflict) ??
    new Set([[''], ...conflict.sides, ...conflict.bases, conflict.base ?? []].flat().map(withoutSpace));
  writtenLines.set(conflict, written);
  return lines.flatMap((line, index) => (written.has(withoutSpace(line)) ? [] : [index]));
}
