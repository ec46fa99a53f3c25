import { sharedEdges } from '../../markers/edges';
import { sameLines } from '../../markers/lines';
import { diff } from '../../merge/diff';

/** Replaces the tokens of the base from `start` up to `end` with `tokens`. */
export interface Edit {
  start: number;
  end: number;
  tokens: string[];
}

/** A stretch of the base that the two sides changed differently. */
export interface Overlap {
  base: string[];
  first: string[];
  second: string[];
}

/** What to write for an overlap; `undefined` gives the merge up. */
export type OverlapRule = (overlap: Overlap) => string[] | undefined;

export function editsBetween(base: string[], side: string[]): Edit[] {
  return diff(base, side).map(({ aStart, aEnd, bStart, bEnd }) => ({
    start: aStart,
    end: aEnd,
    tokens: side.slice(bStart, bEnd),
  }));
}

export function applyEdits(base: string[], edits: Edit[], start = 0, end = base.length): string[] {
  const result: string[] = [];
  let position = start;
  for (const edit of edits) {
    while (position < edit.start) result.push(base[position++]);
    for (const token of edit.tokens) result.push(token);
    position = edit.end;
  }
  while (position < end) result.push(base[position++]);
  return result;
}

/**
 * Applies both sides' edits to the base. Unlike in git, adjacent edits are both applied. `onOverlap` decides where
 * they change the same tokens or insert at the same place.
 */
export function mergeEdits(
  base: string[],
  first: Edit[],
  second: Edit[],
  onOverlap: OverlapRule,
): string[] | undefined {
  const queue = [first, second]
    .flatMap((edits, side) => edits.map((edit) => ({ edit, side })))
    .sort((a, b) => a.edit.start - b.edit.start || a.edit.end - b.edit.end);
  const merged: Edit[] = [];
  for (let next = 0; next < queue.length;) {
    const { start } = queue[next].edit;
    let { end } = queue[next].edit;
    const groups: Edit[][] = [[], []];
    do {
      const { edit, side } = queue[next++];
      groups[side].push(edit);
      end = Math.max(end, edit.end);
    } while (next < queue.length && (queue[next].edit.start < end || queue[next].edit.end === start));

    const [one, two] = groups.map((edits) => applyEdits(base, edits, start, end));
    let tokens: string[] | undefined;
    if (groups[0].length === 0) tokens = two;
    else if (groups[1].length === 0 || sameLines(one, two)) tokens = one;
    else tokens = onOverlap({ base: base.slice(start, end), first: one, second: two });
    if (!tokens) return undefined;
    merged.push({ start, end, tokens });
  }
  return applyEdits(base, merged);
}

/** Both sequences, with what they share only once, and the first one's own tokens first. */
export function union(first: string[], second: string[]): string[] {
  const additions = editsBetween(first, second).map(({ end, tokens }) => ({ start: end, end, tokens }));
  return applyEdits(first, additions);
}

/** The tokens that both sequences have, in order. */
export function shared(first: string[], second: string[]): string[] {
  const removals = editsBetween(first, second).map((edit) => ({ ...edit, tokens: [] }));
  return applyEdits(first, removals);
}

/** Both sequences in turn, or the longer alone if it is the other with one run of tokens put in. */
export function bothInTurn(first: string[], second: string[]): string[] {
  const shorter = Math.min(first.length, second.length);
  const { head, tail } = sharedEdges([first, second]);
  if (head + tail === shorter) return first.length > shorter ? first : second;
  return [...first, ...second];
}
