import type { Conflict, Labels } from './conflict';
import { sharedEdges, type Edges } from './edges';
import { sameLines } from './lines';
import { isPrinted, type Draft, type PrintedDialect, type PrintStyle } from './print';
import { reprint } from './reprint';

// Each function returns the lines that replace `found`. It takes the conflict's own fields for the true reading.

/** Ours and theirs exchanged, labels too, in the conflict's own dialect. */
export function reversed(conflict: Conflict): string[] {
  return reprint(conflict, exchanged(draftOf(conflict)), ownDialect(conflict));
}

/** Undefined where plain two-way markers would drop a side. */
export function withoutBase(conflict: Conflict): string[] | undefined {
  return showsBase(conflict) || conflict.dialect === 'merge' ? restyled(conflict, 'merge') : conflict.found;
}

export function reversedWithoutBase(conflict: Conflict): string[] | undefined {
  if (!showsBase(conflict)) return reversed(conflict);
  return conflict.sides.length === 2 ? reprint(conflict, exchanged(draftOf(conflict)), 'merge') : undefined;
}

/** Undefined for more than two sides, and for a style with a base when the conflict has none. */
export function restyled(conflict: Conflict, style: PrintStyle): string[] | undefined {
  const draft = draftOf(conflict);
  if (draft.sides.length > 2 || (style !== 'merge' && draft.bases.length === 0)) return undefined;
  return reprint(conflict, draft, style);
}

/**
 * The lines that all sides share at the edges, moved out of the markers. A base that lacks those lines would no
 * longer fit between them, so it goes. With more than two sides it cannot, and only the lines it has too are moved.
 */
export function minimized(conflict: Conflict): string[] {
  const { sides, ours, proposal } = conflict;
  if (sides.every((side) => sameLines(side, ours))) return ours;
  const bases = showsBase(conflict) ? conflict.bases : [];
  const edges = movableEdges(conflict, sides.length > 2 ? sides.concat(bases) : sides);
  if (edges.head + edges.tail === 0) return conflict.found;
  const head = ours.slice(0, edges.head);
  const tail = ours.slice(ours.length - edges.tail);
  const inside = (lines: string[]): string[] => lines.slice(edges.head, lines.length - edges.tail);
  const fits = (lines: string[]): boolean => sameLines(head.concat(inside(lines), tail), lines);
  const draft: Draft = {
    ...draftOf(conflict),
    sides: sides.map(inside),
    bases: bases.map(inside),
    proposal: proposal && fits(proposal) ? inside(proposal) : undefined,
    ...(edges.tail > 0 && { unterminated: undefined }),
  };
  return head.concat(reprint(conflict, draft, bases.every(fits) ? ownDialect(conflict) : 'merge'), tail);
}

/** A last line that lacks its line end stays inside the markers, since only they can record that. */
function movableEdges({ unterminated }: Conflict, versions: string[][]): Edges {
  if (!unterminated?.sides.includes(true) && !unterminated?.padded) return sharedEdges(versions);
  return { head: sharedEdges(versions.map((lines) => lines.slice(0, -1))).head, tail: 0 };
}

/** Whether the text holds a base. The conflict's fields may also hold one that came from the repository. */
function showsBase({ sections }: Conflict): boolean {
  return sections.some(({ role }) => role === 'base' || role === 'diff');
}

/** A same-change block is written as diff3, which says the same without being ambiguous. */
function ownDialect({ dialect }: Conflict): PrintedDialect {
  return isPrinted(dialect) ? dialect : 'diff3';
}

function draftOf({ sides, base, bases, labels, markerSize, proposal, unterminated, sections }: Conflict): Draft {
  const snapshot = sections.find(({ role }) => role === 'side')?.index;
  return {
    sides,
    bases: base && bases.length === 0 ? [base] : bases,
    labels,
    markerSize,
    proposal,
    unterminated,
    snapshot,
  };
}

function exchanged(draft: Draft): Draft {
  const { sides, labels, unterminated, snapshot } = draft;
  const swapped: Labels = {
    ...labels,
    ours: labels.theirs,
    theirs: labels.ours,
    sides: labels.sides && swap(labels.sides),
  };
  return {
    ...draft,
    sides: swap(sides),
    labels: swapped,
    unterminated: unterminated && { ...unterminated, sides: swap(unterminated.sides) },
    snapshot: snapshot !== undefined && snapshot < 2 ? 1 - snapshot : snapshot,
  };
}

function swap<T>([first, second, ...rest]: T[]): T[] {
  return [second, first, ...rest];
}
