import type { ActiveLock } from '../lock/activeLock';
import type { SlideController } from '../lock/controller';
import { DisposableOwner } from '../platform/disposableOwner';
import { fileOf } from '../platform/notebooks';
import type { ConflictedFile, ConflictedFiles } from '../workspace/files';

/** Numbers the locked conflict among all that its file has had, so that "1 of 2" is followed by "2 of 2". */
export class ConflictNumbers extends DisposableOwner {
  /** The numbers of each file's accepted conflicts, the oldest first. */
  private readonly accepted = new WeakMap<ConflictedFile, number[]>();
  private readonly numbers = new WeakMap<ActiveLock, number>();

  constructor(
    private readonly controller: SlideController,
    private readonly files: ConflictedFiles,
  ) {
    super();
    this.own(
      controller.onDidLock((lock) => this.of(lock)),
      controller.onDidUnlock(({ how, lock }) => {
        const [file, number] = [files.at(fileOf(lock.document.uri)), this.numbers.get(lock)];
        if (how === 'accepted' && lock.shown.kind === 'slide' && file && number) this.accepted.get(file)?.push(number);
      }),
    );
  }

  of(lock: ActiveLock): { number: number; total: number } {
    const { locked = 1, total: left } = this.controller.countLeft(lock.document);
    const file = this.files.at(fileOf(lock.document.uri));
    const total = Math.max(file?.total ?? 0, left);
    // Undo brings back the conflicts that were accepted last.
    const accepted = (file && this.accepted.get(file)?.slice(0, total - left)) ?? [];
    if (file) this.accepted.set(file, accepted);
    // Those that were resolved without a lock are taken to be above this one.
    let number = locked + (total - left - accepted.length);
    for (const taken of accepted.toSorted((a, b) => a - b)) if (taken <= number) number++;
    this.numbers.set(lock, number);
    return { number, total };
  }
}
