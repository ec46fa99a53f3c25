import * as vscode from 'vscode';
import type { LockRecord } from '../../lock/record';
import { findState, fromText, show, type LockState } from '../../lock/state';
import type { Conflict } from '../../markers/conflict';
import { asFound } from '../../slides/shown';
import type { Slide } from '../../slides/slide';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { VersionCache } from '../documents/versionCache';
import { contextKeyIsOn } from '../platform/contextKey';
import { DisposableOwner } from '../platform/disposableOwner';
import { isVisible, putCursor } from '../platform/editors';
import { documentsOfFile } from '../platform/notebooks';
import type { CommandQueue } from '../platform/queue';
import { setting } from '../platform/settings';
import { rangeOfConflict, textIn } from '../platform/text';
import { ActiveLock } from './activeLock';
import { Journal } from './journal';
import { Region, type Disturbance } from './region';
import type { LockStore } from './store';
import { Typing } from './typing';

/**
 * How a lock ended. `accepted` and `restored` are the user's doing. `suspended`: its tab closed, and it resumes with
 * the file. `broken`: something else changed its text or its file, and `record` has the original to offer.
 * `keepsPreviews`: it was accepted without an edit, so its previews are still in the undo history.
 */
export type Unlock = { lock: ActiveLock; keepsPreviews?: boolean } & (
  { how: 'accepted' | 'restored' | 'suspended'; record?: LockRecord } | { how: 'broken'; record: LockRecord }
);

/** Holds the one lock, and takes it from slide to slide. Its methods run inside the command queue. */
export class SlideController extends DisposableOwner {
  private held: { lock: ActiveLock; journal: Journal } | undefined;
  /** The editor in which a command has ended a lock, while it may go on to the next. */
  private justLeft: vscode.TextEditor | undefined;
  readonly typing = this.own(new Typing((editor) => this.hasLockedKeys(editor)));
  private readonly locked = this.own(new vscode.EventEmitter<ActiveLock>());
  private readonly unlocked = this.own(new vscode.EventEmitter<Unlock>());
  private readonly slideChanged = this.own(new vscode.EventEmitter<ActiveLock>());
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidLock = this.locked.event;
  readonly onDidUnlock = this.unlocked.event;
  readonly onDidChangeSlide = this.slideChanged.event;
  /** Any of the above, or the lock moved, or has a new analysis or deck. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly store: LockStore,
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
    private readonly queue: CommandQueue,
  ) {
    super();
    this.own(
      { dispose: () => this.held?.journal.flush() },
      queue.onDidBecomeIdle(() => (this.justLeft = undefined)),
      versionCache.onDidUpdate((document) => {
        const lock = this.lockIn(document);
        if (!lock) return;
        void versionCache.ask(document);
        this.reanalyze(lock);
      }),
      ...[this.onDidLock, this.onDidUnlock, this.onDidChangeSlide].map((event) => event(() => this.changed.fire())),
    );
  }

  get current(): ActiveLock | undefined {
    return this.held?.lock;
  }

  lockIn(document: vscode.TextDocument): ActiveLock | undefined {
    return this.current?.document === document ? this.current : undefined;
  }

  /** A command is between two locks, or has changed the text but not yet the lock. What is drawn now would be wrong. */
  get isChanging(): boolean {
    const lock = this.current;
    if (!lock) return this.justLeft !== undefined;
    if (this.queue.busy && this.typing.isInText) return true;
    return this.queue.busy && (lock.region.writing || lock.region.text !== lock.textOf(lock.shown));
  }

  private hasLockedKeys(editor: vscode.TextEditor): boolean {
    const isLocked = this.current
      ? editor === this.current.editor
      : editor === this.justLeft || contextKeyIsOn('locking');
    return isLocked && !contextKeyIsOn('released') && setting('keys.enabled');
  }

  /** How many conflicts a document's file has left, and which is locked, from 1. One that a slide hides still counts. */
  countLeft(document: vscode.TextDocument): { total: number; locked?: number } {
    const counted: { total: number; locked?: number } = { total: 0 };
    for (const { total, locked } of documentsOfFile(document).map((part) => this.countIn(part))) {
      if (locked) counted.locked = counted.total + locked;
      counted.total += total;
    }
    return counted;
  }

  private countIn(document: vscode.TextDocument): { total: number; locked?: number } {
    const conflicts = this.documents.conflictsOf(document);
    const lock = this.lockIn(document);
    if (!lock) return { total: conflicts.count };
    const above = conflicts.indexFrom(lock.lines.start);
    return { total: above + 1 + conflicts.count - conflicts.indexFrom(lock.lineBelow), locked: above + 1 };
  }

  /** The conflicts of a document, with the locked one in its place even while a slide hides it. */
  conflictsIn(document: vscode.TextDocument): Conflict[] {
    const conflicts = this.documents.conflictsOf(document).all();
    const lock = this.lockIn(document);
    if (!lock) return conflicts;
    return [
      ...conflicts.filter((it) => it.startLine < lock.lines.start),
      lock.conflictInPlace,
      ...conflicts.filter((it) => it.startLine >= lock.lineBelow),
    ];
  }

  /** Locks the conflict that `find` gives, if any. It is called again after waiting, since the text may have moved. */
  async lock(editor: vscode.TextEditor, find: () => Conflict | undefined): Promise<ActiveLock | undefined> {
    const { document } = editor;
    await this.typing.takeBack();
    if (!find()) return undefined;
    await this.versionCache.prepareToResolve(document);
    await this.typing.takeBack();
    const conflict = find();
    if (!conflict) return undefined;
    const original = textIn(document, rangeOfConflict(document, conflict));
    const region = new Region(document, conflict.startLine, original, original, this.typing);
    return this.hold(new ActiveLock(editor, region, conflict));
  }

  /** Resumes a stored lock, whose slide `text` is in place. */
  resume(editor: vscode.TextEditor, conflict: Conflict, text: string, record: LockRecord): void {
    const region = new Region(editor.document, record.startLine, record.original, text, this.typing);
    const lock = new ActiveLock(editor, region, conflict);
    lock.state = show(lock.state, fromText(conflict, 'resumed', text));
    lock.isResumed = true;
    this.hold(lock, record);
    void this.versionCache.ask(lock.document);
  }

  /** Writes the state's text as a preview, and makes it the lock's state. */
  async moveTo(lock: ActiveLock, state: LockState): Promise<void> {
    const { journal } = this.require(lock);
    if (state === lock.state) return;
    const text = lock.textOf(state.shown);
    if (state.shown.kind !== 'found') journal.willShow(text);
    await lock.region.preview(text, lock.editor);
    this.setState(lock, state);
  }

  /** Keeps what is shown. The previews are taken back first, so that a single Undo brings back the conflict. */
  async accept(lock: ActiveLock): Promise<void> {
    this.require(lock);
    // After `e` the user is typing already, and any edit of ours would be in the way.
    if (this.typing.isAhead) return this.end({ lock, how: 'accepted', keepsPreviews: true });
    const { editor, region } = lock;
    const { selections } = editor;
    const { startLine } = region;
    await lock.region.restore(lock.editor);
    try {
      await lock.region.commit(lock.textOf(lock.shown));
    } catch (error) {
      this.end({ lock, how: 'restored' });
      throw error;
    }
    // Taking the text out and putting it in again has moved the cursor.
    if (isVisible(editor) && region.startLine === startLine) editor.selections = selections;
    this.end({ lock, how: 'accepted' });
  }

  /** Puts the conflict back and unlocks, if there is a lock. */
  async restore(): Promise<void> {
    const lock = this.current;
    if (!lock) return;
    const { editor, region } = lock;
    const changesText = region.text !== region.original;
    await region.restore(editor);
    // The edit leaves the cursor below the conflict, from where the next lock would pass it by.
    if (changesText) lock.putCursorAtStart();
    this.end({ lock, how: 'restored' });
  }

  /** Unlocks without writing, because the document can no longer be seen. */
  suspend(): void {
    const lock = this.current;
    if (lock) this.end({ lock, how: lock.shown.kind === 'found' ? 'restored' : 'suspended' });
  }

  /** Unlocks without writing, because the text or the file is no longer what the lock knew. */
  abandon(): void {
    if (!this.held) return;
    const { lock, journal } = this.held;
    this.end({ lock, how: 'broken', record: journal.keep('offered') });
  }

  /** Works out the lock's analysis anew, after the repository has answered or the user has picked a reading. */
  reanalyze(lock: ActiveLock): void {
    lock.analysis = this.versionCache.analyze(lock.document, lock.reading ?? lock.found, lock.textAsFound());
    lock.operation = this.versionCache.operation(lock.document, lock.found);
    this.changed.fire();
  }

  setDeck(lock: ActiveLock, deck: Slide[]): void {
    lock.deck = deck;
    this.changed.fire();
  }

  private setState(lock: ActiveLock, state: LockState): void {
    lock.state = state;
    lock.shownAt = performance.now();
    this.slideChanged.fire(lock);
  }

  private hold(lock: ActiveLock, record?: LockRecord): ActiveLock {
    this.held = { lock, journal: new Journal(this.store, lock.region, record) };
    lock.region.onDidDisturb((disturbance) => this.onDisturbed(lock, disturbance));
    putCursor(lock.editor, lock.region.range);
    this.reanalyze(lock);
    this.locked.fire(lock);
    return lock;
  }

  private onDisturbed(lock: ActiveLock, disturbance: Disturbance): void {
    const { region } = lock;
    if (disturbance === 'moved') return this.changed.fire();
    if (disturbance === 'reformatted' && region.text !== region.original) {
      const { label } = lock.shown;
      return this.setState(lock, { shown: fromText(lock.analysis.conflict, label, region.text), earlier: lock.state });
    }
    const state = disturbance === 'undone' && findState(lock.state, (shown) => lock.textOf(shown) === region.text);
    if (state) {
      this.setState(lock, state);
    } else if (region.holds(region.original)) {
      this.end({ lock, how: 'restored' }); // The file was reverted.
    } else {
      this.abandon();
    }
  }

  private end(unlock: Unlock): void {
    const { lock, how } = unlock;
    if (this.held?.lock !== lock) return;
    const { journal } = this.held;
    this.held = undefined;
    this.justLeft = this.queue.busy ? lock.editor : undefined;
    if (how === 'suspended') journal.keep('locked');
    else if (how !== 'broken') unlock.record = journal.release();
    if (how === 'restored') lock.state = { shown: asFound(lock.found) };
    journal.dispose();
    lock.region.dispose();
    this.unlocked.fire(unlock);
  }

  /** A command that waited may find that its lock has ended meanwhile. */
  private require(lock: ActiveLock): { journal: Journal } {
    if (this.held?.lock !== lock) throw new vscode.CancellationError();
    return this.held;
  }
}
