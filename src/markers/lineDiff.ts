import { diffArrays } from 'diff';
import { sharedEdges } from './edges';

/** Past this many edits the search costs more than a shorter diff is worth. */
const MAX_EDITS = 1000;

/** Every line of `base` and `side`, prefixed with a space (both), `-` (base only) or `+` (side only). */
export function lineDiff(base: string[], side: string[]): string[] {
  const { head, tail } = sharedEdges([base, side]);
  const [removed, added] = [base, side].map((lines) => lines.slice(head, lines.length - tail));
  const changes = diffArrays(removed, added, { maxEditLength: MAX_EDITS });
  const middle = changes
    ? changes.flatMap((change) => prefixed(change.added ? '+' : change.removed ? '-' : ' ', change.value))
    : prefixed('-', removed).concat(prefixed('+', added));
  return prefixed(' ', base.slice(0, head)).concat(middle, prefixed(' ', base.slice(base.length - tail)));
}

function prefixed(prefix: string, lines: string[]): string[] {
  return lines.map((line) => prefix + line);
}
