import type * as vscode from 'vscode';
import type { ConflictIndex } from '../markers/conflictIndex';
import type { LineRange } from '../markers/lines';
import type { Model } from './parts';

/** The position in the index of the conflict that holds the line. */
export function indexAt(conflicts: ConflictIndex, line: number): number | undefined {
  const index = conflicts.indexFrom(line);
  return index < conflicts.count && conflicts.at(index).startLine <= line ? index : undefined;
}

/** The positions in the index of the conflicts that reach into these lines. */
export function indexesIn(conflicts: ConflictIndex, { start, end }: LineRange): number[] {
  const found: number[] = [];
  for (
    let index = conflicts.indexFrom(start);
    index < conflicts.count && conflicts.at(index).startLine < end;
    index++
  ) {
    found.push(index);
  }
  return found;
}

/** How many conflicts a document has left, and which is locked. A locked conflict counts while a slide hides it. */
export function tally(
  { documents, controller }: Pick<Model, 'documents' | 'controller'>,
  document: vscode.TextDocument,
): { total: number; locked?: number } {
  const conflicts = documents.conflictsOf(document);
  const lock = controller.current;
  if (lock?.document !== document) return { total: conflicts.count };
  const above = conflicts.indexFrom(lock.lines.start);
  return { total: above + 1 + conflicts.count - conflicts.indexFrom(lock.lines.end), locked: above + 1 };
}
