import * as vscode from 'vscode';
import { endOf, followChange, hasSameWords, liesWithin, withChange, type LockedLines } from '../../lock/regionEdits';
import { countLineEnds } from '../../markers/lines';
import { DisposableOwner } from '../platform/disposableOwner';
import { isVisible } from '../platform/editors';
import { saveEditsText } from '../platform/settings';
import { textIn } from '../platform/text';
import { changedRefusal, preview, undo, write, type Replacement } from '../platform/writer';
import type { Typing } from './typing';

type Change = vscode.TextDocumentContentChangeEvent;

/**
 * What an edit from elsewhere did: left the region's text alone, undid or redid within it, reformatted it as a save
 * does, or changed it otherwise.
 */
export type Disturbance = 'moved' | 'undone' | 'reformatted' | 'broken';

/** A write is refused when someone else's lands first; it is then tried again at the new place. */
const ATTEMPTS = 5;

/** The place of a locked conflict in its document. It follows others' edits, and writes only over its own text. */
export class Region extends DisposableOwner {
  /** The undo history is as it was when the lock began, once the previews are undone. */
  undoStackClean = true;
  private broken = false;
  private saving = false;
  /** How many previews are the newest edits of the document, and so can be undone without touching anything else. */
  private previews = 0;
  private undoReachesOriginal = false;
  /** Undoing all the previews leaves the document as it was last saved. */
  private undoReachesSave = false;
  private wasTypedIn = false;
  /** The text while typing is in it that has yet to be taken back. */
  private typedOver: string | undefined;
  /** While a write of ours is under way, change events wait here: only its result tells which of them is ours. */
  private pending: { lineCount: number; events: vscode.TextDocumentChangeEvent[] } | undefined;
  private readonly disturbed = this.own(new vscode.EventEmitter<Disturbance>());
  readonly onDidDisturb = this.disturbed.event;

  constructor(
    readonly document: vscode.TextDocument,
    public startLine: number,
    /** The conflict as found. */
    readonly original: string,
    /** What stands there now. */
    public text: string,
    private readonly typing: Typing,
  ) {
    super();
    this.startAtOriginal();
    this.own(
      vscode.workspace.onDidChangeTextDocument((event) => {
        if (event.document !== document || event.contentChanges.length === 0) return;
        if (typing.withholds(event)) this.countAsPreview(event.contentChanges);
        else this.receive([event]);
      }),
      typing.onDidPassOn((events) => this.receive(events.filter((event) => event.document === document))),
      vscode.workspace.onWillSaveTextDocument((event) => this.noteSave(event.document, true)),
      vscode.workspace.onDidSaveTextDocument((saved) => this.noteSave(saved, false)),
    );
  }

  get range(): vscode.Range {
    return this.rangeOf(this.text);
  }

  get writing(): boolean {
    return this.pending !== undefined;
  }

  /** How many lines it has gained over the conflict. Unlike `text`, this follows the document during a write too. */
  get growth(): number {
    const unconfirmed = this.pending ? this.document.lineCount - this.pending.lineCount : 0;
    return countLineEnds(this.text) - countLineEnds(this.original) + unconfirmed;
  }

  holds(text: string): boolean {
    return this.startLine < this.document.lineCount && textIn(this.document, this.rangeOf(text)) === text;
  }

  /** Writes text that a later preview or `restore` will replace. */
  async preview(text: string, editor: vscode.TextEditor): Promise<void> {
    if (text === this.original) return this.restore(editor);
    if (!isVisible(editor)) return this.commit(text);
    if (this.text === text) return;
    const fromOriginal = this.text === this.original;
    await this.replace(text, (replacement) => preview(editor, replacement, fromOriginal || this.previews === 0));
    if (fromOriginal && !this.undoReachesOriginal) [this.previews, this.undoReachesOriginal] = [0, true];
    this.previews++;
  }

  /** Writes text as an undo step of its own. */
  async commit(text: string): Promise<void> {
    this.undoStackClean &&= this.text === text;
    await this.replace(text, (replacement) => write(this.document, [replacement]));
    this.forgetPreviews();
  }

  /** Puts the conflict back: by undoing the previews where it can, which leaves no trace in the undo history. */
  async restore(editor: vscode.TextEditor): Promise<void> {
    // In a notebook the focus, and so Undo, would go to the list of cells.
    const canUndo = this.document.uri.scheme !== 'vscode-notebook-cell';
    await this.typing.takeBack();
    // A save or stray typing closes the undo step, so the previews may be several steps.
    while (canUndo && this.undoReachesOriginal && this.previews-- > 0 && this.hasMoreToUndo()) {
      if (vscode.window.activeTextEditor !== editor) break;
      await this.undoOnce(editor);
    }
    await this.commit(this.original);
    this.startAtOriginal();
  }

  private hasMoreToUndo(): boolean {
    const onlyTypingIsLeft = this.wasTypedIn && this.undoReachesSave && this.document.isDirty;
    return this.text !== this.original || onlyTypingIsLeft;
  }

  /** Stray typing, and the edit that takes it back, are undone with the previews if they stay within the region. */
  private countAsPreview(changes: readonly Change[]): void {
    let place = { startLine: this.startLine, text: this.typedOver ?? this.text };
    if (this.undoReachesOriginal && !this.typing.isAhead && changes.every((change) => liesWithin(place, change))) {
      for (const change of changes) place = withChange(place, change);
      this.typedOver = this.typing.isInText ? place.text : undefined;
      this.wasTypedIn = true;
      this.previews++;
    } else {
      this.undoStackClean = false;
      this.forgetPreviews();
    }
  }

  private noteSave(document: vscode.TextDocument, saving: boolean): void {
    if (document === this.document) [this.saving, this.undoReachesSave] = [saving, false];
  }

  private receive(events: vscode.TextDocumentChangeEvent[]): void {
    if (this.pending) this.pending.events.push(...events);
    else this.follow(events);
  }

  private undoOnce(editor: vscode.TextEditor): Promise<void> {
    return this.track(
      () => undo(editor),
      (_, first) => {
        const ours = first?.reason === vscode.TextDocumentChangeReason.Undo && this.adopt(first.contentChanges);
        if (!ours) this.forgetPreviews();
        return ours;
      },
    );
  }

  private async replace(text: string, apply: (replacement: Replacement) => Promise<boolean>): Promise<void> {
    for (let attempt = 0; this.text !== text; attempt++) {
      // Typing may refuse any number of writes, but it pauses in the end.
      for (; this.typing.isInText; attempt = 0) await this.typing.takeBack();
      if (this.broken) throw new vscode.CancellationError();
      if (attempt === ATTEMPTS || !this.holds(this.text)) throw changedRefusal(this.document);
      await this.track(
        () => apply({ range: this.range, text }),
        (applied) => {
          if (applied) this.text = text;
          return applied;
        },
      );
    }
    if (this.broken) throw new vscode.CancellationError();
  }

  /** Runs a write. `claim` says whether the first change event was that write, and if so updates `text`. */
  private async track<Result>(
    action: () => Promise<Result>,
    claim: (result: Result, first?: vscode.TextDocumentChangeEvent) => boolean,
  ): Promise<void> {
    const events: vscode.TextDocumentChangeEvent[] = [];
    this.pending = { lineCount: this.document.lineCount, events };
    let result: Result;
    try {
      result = await action();
    } finally {
      this.pending = undefined;
    }
    this.follow(claim(result, events.at(0)) ? events.slice(1) : events);
  }

  private follow(events: vscode.TextDocumentChangeEvent[]): void {
    if (events.length === 0 || this.broken) return;
    this.undoStackClean = false;
    this.forgetPreviews();
    let disturbance: Disturbance = 'moved';
    for (const { reason, contentChanges } of events) {
      const { text } = this;
      if (reason !== undefined && this.adopt(contentChanges)) disturbance = 'undone';
      else if (!this.moveWith(contentChanges)) this.broken = true;
      else if (this.text !== text) disturbance = 'reformatted';
    }
    this.broken ||= !this.holds(this.text);
    this.disturbed.fire(this.broken ? 'broken' : disturbance);
  }

  /**
   * False if the changes did more to the region than a save does. VS Code trims and formats before it announces the
   * save, so with such settings on, any change that keeps the words is taken for a save's.
   */
  private moveWith(changes: readonly Change[]): boolean {
    let place: LockedLines = { startLine: this.startLine, text: this.text };
    let followed = true;
    // An event lists its changes from the bottom up, so each leaves the places of the rest as they were.
    for (const change of changes) {
      const next = followChange(place, change);
      followed &&= next !== undefined;
      place = next ?? place;
    }
    this.startLine = place.startLine;
    if (!followed || place.text === this.text) return followed;
    if (!(this.saving || saveEditsText(this.document)) || !hasSameWords(place.text, this.text)) return false;
    this.text = place.text;
    return true;
  }

  /** Takes the result of changes that lie within the region as its text. */
  private adopt(changes: readonly Change[]): boolean {
    if (!changes.every((change) => liesWithin(this, change))) return false;
    for (const change of changes) this.text = withChange(this, change).text;
    return true;
  }

  private forgetPreviews(): void {
    this.previews = 0;
    this.typedOver = undefined;
    this.undoReachesOriginal = this.undoReachesSave = false;
  }

  /** Typing can join an undo step from before the lock, unless a save has closed that. */
  private startAtOriginal(): void {
    this.undoReachesOriginal = this.undoReachesSave = this.text === this.original && !this.document.isDirty;
  }

  private rangeOf(text: string): vscode.Range {
    const { line, character } = endOf({ startLine: this.startLine, text });
    return new vscode.Range(this.startLine, 0, line, character);
  }
}
