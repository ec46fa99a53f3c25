import * as vscode from 'vscode';
import type { ActiveLock } from '../lock/activeLock';
import { mention } from '../platform/messages';
import type { Parts } from '../parts';
import { setting } from '../platform/settings';
import { undo } from '../platform/writer';
import type { Args } from './arguments';
import { keepShown } from './keep';
import { lockFirstOf, lockFrom, lockNeighbourOf } from './navigate';

/** Locks the conflict after the one that was left: in this file, else in the next file of the same merge. */
async function goOn(parts: Parts, left: ActiveLock, accepted: number[]): Promise<void> {
  const { documents, files, finisher } = parts;
  const { document, editor, lines } = left;
  const unresolved = left.shown.kind !== 'slide';
  const others = documents.conflictsOf(document).count - Number(unresolved);
  // A slide can itself hold a conflict, such as one that was committed earlier.
  const from = unresolved ? lines : { start: lines.start, end: lines.start };
  if (others > 0) {
    const lock = await lockNeighbourOf(parts, editor, from, 1, setting('wrap'));
    if (lock) lock.acceptedBefore = accepted;
    else mention(vscode.l10n.t('No conflict below.'));
    return;
  }
  await files.upToDate();
  const next = setting('continueToNextFile') ? files.after(document.uri) : [];
  if (!unresolved) await finisher.fileFinished(document, 'by key');
  if (await lockFirstOf(parts, next)) return;
  if (unresolved && setting('wrap')) await lockNeighbourOf(parts, editor, from, 1, true);
}

/** Undo reaches the earlier accepts only past a lock that has left nothing else in the undo history. */
function stillUndoable({ region, acceptedBefore }: ActiveLock): number[] {
  return region.undoStackClean ? acceptedBefore : [];
}

export async function acceptAndNext(parts: Parts, lock: ActiveLock): Promise<void> {
  if (lock.shown.kind === 'found') return skip(parts, lock);
  const earlier = stillUndoable(lock);
  await keepShown(parts, lock);
  await goOn(parts, lock, [...earlier, lock.lines.start]);
}

export async function skip(parts: Parts, lock: ActiveLock): Promise<void> {
  await parts.controller.restore();
  await goOn(parts, lock, stillUndoable(lock));
}

/** With no slide to step back from, the Undo key takes back the last Enter and locks that conflict again. */
export async function stepBack(parts: Parts, lock: ActiveLock, args: Args): Promise<void> {
  if (lock.state.earlier) return parts.controller.moveTo(lock, lock.state.earlier);
  const accepted = stillUndoable(lock);
  const line = accepted.at(-1);
  if (args.key !== 'ctrl+z' || line === undefined) return;
  await parts.controller.restore();
  await undo(lock.editor);
  const again = await lockFrom(parts, lock.editor, line);
  if (again) again.acceptedBefore = accepted.slice(0, -1);
}

export async function accept(parts: Parts, lock: ActiveLock): Promise<void> {
  await keepShown(parts, lock);
  parts.lateKeys.allowIn(lock.editor);
  // The user means to edit, so this is no moment to stage the file unasked.
  parts.finisher.noticeFinished(lock.document, 'to edit');
}

export async function quit(parts: Parts, lock: ActiveLock): Promise<void> {
  await parts.controller.restore();
  parts.lateKeys.allowIn(lock.editor);
}
