import * as vscode from 'vscode';
import type { LockState } from '../../lock/state';
import { moved, type Conflict } from '../../markers/conflict';
import type { LineRange, LineSource } from '../../markers/lines';
import { analyzeMarkers, type ConflictAnalysis } from '../../merge/analysis';
import { asFound, textOf, type Shown } from '../../slides/shown';
import type { Slide } from '../../slides/slide';
import type { Operation } from '../../vcs/repository';
import { isVisible } from '../platform/editors';
import { endingAfter, linesOf } from '../platform/text';
import type { Region } from './region';

/** The one conflict that is locked, and all that is known about it. */
export class ActiveLock {
  private static count = 0;
  /** Tells a lens drawn for this lock from one drawn for an earlier one. */
  readonly id = ++ActiveLock.count;
  state: LockState;
  analysis: ConflictAnalysis;
  /** How the user said that ambiguous markers are to be read. */
  reading: Conflict | undefined;
  /** The merge, rebase or other operation that left the conflict, where that is known. */
  operation: Operation | undefined;
  /** Set by `CurrentDeck`. Slides may be added to it later, but its order stays. */
  deck: Slide[] | undefined;
  /** The first lines of the conflicts that Enter accepted on the way to this one, and that Undo can go back to. */
  acceptedBefore: number[] = [];
  /** When what it shows came on screen, by `performance.now`. */
  shownAt = performance.now();
  /** A state that no key led to, such as a model's answer. A key that was meant for the one before must not accept it. */
  cameUnasked: LockState | undefined;
  /** It came back from storage as its file opened, and not on the user's command. */
  isResumed = false;

  constructor(
    /** Keys and the cursor are held in this view of the document only. */
    public editor: vscode.TextEditor,
    readonly region: Region,
    /** As it was parsed, with the line numbers of that time. */
    readonly found: Conflict,
  ) {
    this.state = { shown: asFound(found) };
    this.analysis = analyzeMarkers(found);
  }

  get document(): vscode.TextDocument {
    return this.region.document;
  }

  /** False while the user is in another editor, even another view of the same file. */
  get hasKeyboard(): boolean {
    return this.editor === vscode.window.activeTextEditor;
  }

  get shown(): Shown {
    return this.state.shown;
  }

  get lines(): LineRange {
    return { start: this.region.startLine, end: this.region.startLine + this.shown.lines.length };
  }

  /** The first line below the lock's text. Unlike `lines`, this is right midway through a command too. */
  get lineBelow(): number {
    return this.region.startLine + this.found.found.length + this.region.growth;
  }

  /** The conflict as it is known, with the line numbers that it would have now. */
  get conflictInPlace(): Conflict {
    return moved(this.analysis.conflict, this.region.startLine - this.found.startLine);
  }

  /** The user may be typing there by the time this arrives, so a cursor that is in place is left alone. */
  putCursorAtStart(): void {
    const { start } = this.region.range;
    const selection = new vscode.Selection(start, start);
    if (isVisible(this.editor) && !this.editor.selection.isEqual(selection)) this.editor.selection = selection;
  }

  textOf(shown: Shown): string {
    const { original, range } = this.region;
    if (shown.kind === 'found') return original;
    const atEnd = original.endsWith('\n') ? 'line-end' : 'nothing';
    return textOf(this.analysis.conflict, shown, endingAfter(this.document, range) === 'more' ? 'more' : atEnd);
  }

  /** The document as it would be with the conflict back, shifted so that the conflict has its old line numbers. */
  textAsFound(): LineSource {
    const { document, region, found } = this;
    const shift = region.startLine - found.startLine;
    if (region.text === region.original && !region.writing && shift === 0) return linesOf(document);
    const original = region.original.split('\n');
    const grown = region.growth;
    const inside = original.length - (original.at(-1) === '' ? 1 : 0);
    const lineAt = (index: number): string =>
      index < 0 || index >= document.lineCount ? '' : document.lineAt(index).text;
    return {
      lineCount: document.lineCount - grown - shift,
      line: (index) => {
        const offset = index - found.startLine;
        return offset < 0 ? lineAt(index + shift) : offset < inside ? original[offset] : lineAt(index + shift + grown);
      },
    };
  }
}
