import type { Conflict } from '../conflict';
import { readLines, sameLines, type LineSource } from '../lines';
import type { Block } from './family';

export const PROPOSAL_LABEL_END = "' automerge algorithm yields:";
/** The search for shared lines takes time in the square of this. */
const MAX_SHARED_START = 1000;

/** Sapling can follow a conflict with a block that holds its own resolution and has no separator. */
export function isProposal({ opener }: Block): boolean {
  return opener.label.startsWith("'") && opener.label.endsWith(PROPOSAL_LABEL_END);
}

/**
 * Sapling moves the lines that both sides start and end with out of two-way markers, but not out of its proposal.
 * Those at the end stand between the two blocks. A resolution replaces both blocks, so they go back into the sides.
 */
export function addProposal(conflict: Conflict, next: Block, text: LineSource): void {
  const { opener, closer } = next;
  if (!closer || !isProposal(next)) return;
  const proposal = readLines(text, opener.line + 1, closer.line);
  const between = readLines(text, conflict.endLine + 1, opener.line);
  const twoWay = conflict.dialect === 'merge';
  if (between.length > 0 && !(twoWay && sameLines(between, proposal.slice(-between.length)))) return;
  conflict.sides = conflict.sides.map((side) => side.concat(between));
  [conflict.ours, conflict.theirs] = conflict.sides;
  const most = twoWay ? proposal.length - between.length : 0;
  const above = readLines(text, conflict.startLine - most, conflict.startLine);
  conflict.proposal = proposal.slice(sharedStartLength(above, proposal, conflict.sides));
  conflict.found = readLines(text, conflict.startLine, closer.line + 1);
  conflict.markerLines.push(opener.line, closer.line);
  conflict.sections.push({ role: 'proposal', index: 0, header: opener.line, start: opener.line + 1, end: closer.line });
}

/** How many of a proposal's first lines already stand above the conflict. */
function sharedStartLength(above: string[], proposal: string[], sides: string[][]): number {
  const startsSide = (line: string): boolean => sides.some((side) => side[0] === line);
  for (let length = Math.min(above.length, MAX_SHARED_START); length > 0; length--) {
    // A side may start with a line like the one above it, such as a blank one.
    if (startsSide(proposal[0]) && !startsSide(proposal[length])) continue;
    if (sameLines(above.slice(-length), proposal.slice(0, length))) return length;
  }
  return 0;
}
