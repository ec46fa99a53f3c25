import * as vscode from 'vscode';
import type { ActiveLock } from '../lock/activeLock';
import type { SlideController } from '../lock/controller';
import { DisposableOwner } from '../platform/disposableOwner';
import { fileOf } from '../platform/notebooks';
import type { ConflictedFiles } from '../workspace/files';

const keyOf = ({ document }: ActiveLock): string => fileOf(document.uri).toString();

/** Numbers the locked conflict among all that its file had at the first lock, so "1 of 2" is followed by "2 of 2". */
export class ConflictNumbers extends DisposableOwner {
  /** For each file: the numbers of its accepted conflicts, the oldest first, and that of the one locked last. */
  private readonly known = new Map<string, { total: number; accepted: number[]; number: number }>();

  constructor(
    private readonly controller: SlideController,
    files: ConflictedFiles,
  ) {
    super();
    this.own(
      controller.onDidLock((lock) => this.of(lock)),
      controller.onDidUnlock(({ how, lock }) => {
        const file = this.known.get(keyOf(lock));
        if (how === 'accepted' && lock.shown.kind === 'slide') file?.accepted.push(file.number);
      }),
      files.onDidChange(() => {
        const locked = controller.current && keyOf(controller.current);
        for (const key of this.known.keys())
          if (key !== locked && !files.at(vscode.Uri.parse(key))) this.known.delete(key);
      }),
    );
  }

  of(lock: ActiveLock): { number: number; total: number } {
    const { locked = 1, total: left } = this.controller.countLeft(lock.document);
    const before = this.known.get(keyOf(lock));
    const total = Math.max(before?.total ?? 0, left);
    // Undo brings back the conflicts that were accepted last.
    const accepted = before?.accepted.slice(0, total - left) ?? [];
    // Those that were resolved without a lock are taken to be above this one.
    let number = locked + (total - left - accepted.length);
    for (const taken of accepted.toSorted((a, b) => a - b)) if (taken <= number) number++;
    this.known.set(keyOf(lock), { total, accepted, number });
    return { number, total };
  }
}
