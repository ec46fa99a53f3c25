import * as vscode from 'vscode';
import type { ActiveLock } from '../lock/activeLock';
import { mention } from '../messages';
import type { Parts } from '../parts';
import { setting } from '../settings';
import { keepShown } from './keep';
import { lockFirstOf, lockNeighbourOf } from './navigate';

/** Locks the conflict after the one that was left: in this file, else in the next file of the same merge. */
async function goOn(parts: Parts, left: ActiveLock): Promise<void> {
  const { documents, files, finisher } = parts;
  const { document, editor, lines } = left;
  const unresolved = left.shown.kind !== 'slide';
  const others = documents.conflictsOf(document).count - Number(unresolved);
  // A slide can itself hold a conflict, such as one that was committed earlier.
  const from = unresolved ? lines : { start: lines.start, end: lines.start };
  if (others > 0) {
    if (!(await lockNeighbourOf(parts, editor, from, 1, setting('wrap')))) mention(vscode.l10n.t('No conflict below.'));
    return;
  }
  await files.upToDate();
  const next = setting('continueToNextFile') ? files.after(document.uri) : [];
  if (!unresolved) await finisher.fileFinished(document, 'by key');
  if (await lockFirstOf(parts, next)) return;
  if (unresolved && setting('wrap')) await lockNeighbourOf(parts, editor, from, 1, true);
}

export async function acceptAndNext(parts: Parts, lock: ActiveLock): Promise<void> {
  await keepShown(parts, lock);
  await goOn(parts, lock);
}

export async function skip(parts: Parts, lock: ActiveLock): Promise<void> {
  await parts.controller.restore();
  await goOn(parts, lock);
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
