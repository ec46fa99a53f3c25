import * as vscode from 'vscode';
import { wasSeen } from '../../lock/state';
import type { ActiveLock } from '../lock/activeLock';
import { showFile } from '../platform/editors';
import { mention } from '../platform/messages';
import { fileOf } from '../platform/notebooks';
import { setting } from '../platform/settings';
import { undo } from '../platform/writer';
import { saveOnLeaving } from '../workspace/gate/saving';
import { calledIn, type Args } from './arguments';
import type { NotebookCommands } from './notebooks';
import type { SlideCommands } from './slides';
import type { Parts } from './parts';

/** The earlier accepts that Undo can still take back. None, if this lock has put other edits on the undo stack. */
function stillUndoable({ region, acceptedBefore }: ActiveLock): number[] {
  return region.undoStackClean ? acceptedBefore : [];
}

/** The commands that end a lock, and go on to the next. */
export class LeaveCommands {
  constructor(
    private readonly parts: Parts<'controller' | 'files' | 'finisher' | 'navigator'>,
    private readonly slides: SlideCommands,
    private readonly notebooks: NotebookCommands,
  ) {}

  /** Locks the conflict after the one that was left: in this file, else in the next file of the same merge. */
  private async goOn(left: ActiveLock, accepted: number[]): Promise<void> {
    const { controller, files, finisher } = this.parts;
    const { document, editor, lines } = left;
    const unresolved = left.shown.kind !== 'slide';
    const others = controller.countLeft(document).total - Number(unresolved);
    // A slide can itself hold a conflict, such as one that was committed earlier.
    const from = unresolved ? lines : { start: lines.start, end: lines.start };
    if (others > 0) {
      const lock = await this.parts.navigator.lockNeighbourOf(editor, from, 1, setting('wrap'));
      if (lock) lock.acceptedBefore = lock.document === document ? accepted : [];
      else mention(vscode.l10n.t('No conflict below.'));
      return;
    }
    await files.upToDate();
    // The file may be saved next.
    await controller.typing.takeBack();
    const next = setting('continueToNextFile') ? files.after(fileOf(document.uri)) : [];
    if (!unresolved) await finisher.fileFinished(document, 'by key');
    if (next.length > 0) await saveOnLeaving(document, !unresolved);
    if (await this.notebooks.lockFirstOf(next)) return;
    // A notebook on the way may have merged without conflicts.
    if (!unresolved && next.length > 0) await finisher.finishRemainingFiles();
    if (unresolved && setting('wrap'))
      await this.parts.navigator.lockNeighbourOf(await showFile(document.uri), from, 1, true);
  }

  async acceptAndNext(lock: ActiveLock): Promise<void> {
    if (lock.shown.kind === 'found') return this.skip(lock);
    const earlier = stillUndoable(lock);
    await this.slides.keepShown(lock);
    await this.goOn(lock, [...earlier, lock.lines.start]);
  }

  /** Shows the first slide. On a slide that the user has had time to see, accepts it and goes on to the next first. */
  async advance(args: Args, pressedAt: number): Promise<void> {
    if (this.parts.finisher.offer) return this.parts.finisher.takeOffer(pressedAt);
    const lock = await this.parts.navigator.ensureLock(calledIn(args));
    if (lock.shown.kind === 'slide') {
      if (!wasSeen(lock.shownAt, pressedAt)) return;
      await this.acceptAndNext(lock);
    }
    if (this.parts.controller.current) await this.slides.showFirst(this.parts.controller.current);
  }

  async skip(lock: ActiveLock): Promise<void> {
    await this.parts.controller.restore();
    await this.goOn(lock, stillUndoable(lock));
  }

  /** With no slide to step back from, the Undo key takes back the last Enter and locks that conflict again. */
  async stepBack(lock: ActiveLock, args: Args): Promise<void> {
    if (lock.state.earlier) return this.parts.controller.moveTo(lock, lock.state.earlier);
    const accepted = stillUndoable(lock);
    const line = accepted.at(-1);
    if (args.key !== 'ctrl+z' || line === undefined) return;
    await this.parts.controller.restore();
    await undo(lock.editor);
    const again = await this.parts.navigator.lockFrom(lock.editor, line);
    if (again) again.acceptedBefore = accepted.slice(0, -1);
  }

  async accept(lock: ActiveLock): Promise<void> {
    await this.slides.keepShown(lock);
    // The user means to edit, so this is no moment to stage the file unasked.
    this.parts.finisher.noticeFinished(lock.document, 'to edit');
  }
}
