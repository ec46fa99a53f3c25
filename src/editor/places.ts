import type * as vscode from 'vscode';
import type { ConflictIndex } from '../markers/conflictIndex';
import type { LineRange } from '../markers/lines';
import type { Services } from './parts';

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
export function countLeft(
  { documents, controller }: Pick<Services, 'documents' | 'controller'>,
  document: vscode.TextDocument,
): { total: number; locked?: number } {
  const conflicts = documents.conflictsOf(document);
  const lock = controller.current;
  if (lock?.document !== document) return { total: conflicts.count };
  const above = conflicts.indexFrom(lock.lines.start);
  return { total: above + 1 + conflicts.count - conflicts.indexFrom(lock.lines.end), locked: above + 1 };
}

/** A command is between two locks, or has changed the text but not yet the lock. What is drawn now would be wrong. */
export function isLockChanging({ controller, queue }: Pick<Services, 'controller' | 'queue'>): boolean {
  const lock = controller.current;
  return queue.busy && (!lock || lock.region.writing || lock.region.text !== lock.textOf(lock.shown));
}
