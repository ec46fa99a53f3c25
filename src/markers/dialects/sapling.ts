import type { Conflict } from '../conflict';
import { readLines, type LineSource } from '../lines';
import type { Block } from './family';

/** Sapling can follow a conflict with a block that holds its own resolution and has no separator. */
export function isProposal({ opener }: Block): boolean {
  return opener.label.startsWith("'") && opener.label.endsWith("' automerge algorithm yields:");
}

export function addProposal(conflict: Conflict, next: Block, text: LineSource): void {
  const { opener, closer } = next;
  if (!closer || opener.line !== conflict.endLine + 1 || !isProposal(next)) return;
  conflict.proposal = readLines(text, opener.line + 1, closer.line);
  conflict.found = readLines(text, conflict.startLine, closer.line + 1);
  conflict.markerLines.push(opener.line, closer.line);
  conflict.sections.push({ role: 'proposal', index: 0, header: opener.line, start: opener.line + 1, end: closer.line });
}
