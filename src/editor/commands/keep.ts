import * as vscode from 'vscode';
import type { ActiveLock } from '../lock/activeLock';
import type { Parts } from '../parts';
import { endingAfter } from '../platform/text';

/** Only the repository knows whether a conflict that ends the file should end in a line end. */
export async function waitForFinalLineEnd(
  { versionCache }: Parts,
  document: vscode.TextDocument,
  last: vscode.Range,
): Promise<void> {
  if (endingAfter(document, last) !== 'more') await versionCache.waitBriefly(document);
}

/** Accepts what the lock shows, and remembers the choice for ranking later decks. */
export async function keepShown(parts: Parts, lock: ActiveLock): Promise<void> {
  const resolves = lock.shown.kind === 'slide';
  if (resolves) await waitForFinalLineEnd(parts, lock.document, lock.region.range);
  await parts.controller.accept(lock);
  if (resolves) parts.decks.remember(lock.document, lock.analysis, lock.shown.lines);
}
