import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import type { ConflictIndex } from '../../markers/conflictIndex';
import type { LineRange } from '../../markers/lines';
import type { DocumentConflicts } from '../documents/documentConflicts';
import { activeEditor, showFile } from '../platform/editors';
import { fileName, Refusal } from '../platform/messages';
import { cellAt, documentsOfFile } from '../platform/notebooks';
import type { ActiveLock } from './activeLock';
import type { SlideController } from './controller';
import { holdKeys } from './keys';
import type { Recovery } from './recovery';

export type Step = 1 | -1;

const TOP: LineRange = { start: 0, end: 0 };

/** The first conflict that ends below `from`, or the last one above it. */
export function neighbour(conflicts: ConflictIndex, from: LineRange, step: Step, wrap: boolean): Conflict | undefined {
  const index = step === 1 ? conflicts.indexFrom(from.end) : conflicts.indexFrom(from.start) - 1;
  if (index >= 0 && index < conflicts.count) return conflicts.at(index);
  return wrap && conflicts.count > 0 ? conflicts.at(step === 1 ? 0 : conflicts.count - 1) : undefined;
}

/** Finds the conflict to lock, and locks it. Its methods run inside the command queue. */
export class LockNavigator {
  constructor(
    private readonly documents: DocumentConflicts,
    private readonly controller: SlideController,
    private readonly recovery: Recovery,
  ) {}

  /** In a notebook it goes from cell to cell. */
  async lockNeighbourOf(
    editor: vscode.TextEditor,
    from: LineRange,
    step: Step,
    wrap: boolean,
  ): Promise<ActiveLock | undefined> {
    const { document } = editor;
    const find = (round: boolean): Conflict | undefined =>
      neighbour(this.documents.conflictsOf(document), from, step, round);
    if (!cellAt(document.uri)) return this.controller.lock(editor, () => find(wrap));
    if (find(false)) return this.controller.lock(await showFile(document.uri), () => find(false));
    const cells = step === 1 ? documentsOfFile(document) : documentsOfFile(document).reverse();
    const next = cells.indexOf(document) + 1;
    return this.lockInFirstOf([...cells.slice(next), ...(wrap ? cells.slice(0, next) : [])], step);
  }

  /** Locks the first conflict, or going backwards the last, in the first of these cells that has one. */
  async lockInFirstOf(cells: vscode.TextDocument[], step: Step): Promise<ActiveLock | undefined> {
    const cell = cells.find((it) => this.documents.conflictsOf(it).count + this.recovery.countHidden(it) > 0);
    if (!cell) return undefined;
    await holdKeys();
    const editor = await showFile(cell.uri);
    await this.recovery.recoverIn(editor);
    const find = (): Conflict | undefined => neighbour(this.documents.conflictsOf(cell), TOP, step, true);
    return this.controller.lockIn(cell) ?? this.controller.lock(editor, find);
  }

  /** Locks the conflict at `line`, else the next one. A lock that was stored for the file resumes instead. */
  async lockFrom(editor: vscode.TextEditor, line: number): Promise<ActiveLock | undefined> {
    await this.recovery.recoverIn(editor);
    const held = this.controller.lockIn(editor.document);
    if (held) return held;
    await this.controller.restore();
    return this.lockNeighbourOf(editor, { start: line, end: line }, 1, true);
  }

  /** Locks the conflict at the cursor. Elsewhere in the file, a lock that is held stays and comes to this editor. */
  async lockAtCursor(editor: vscode.TextEditor): Promise<ActiveLock | undefined> {
    const { line } = editor.selection.active;
    const held = this.controller.lockIn(editor.document);
    if (!held) return this.lockFrom(editor, line);
    const conflicts = this.documents.conflictsOf(editor.document);
    const index = conflicts.indexAt(line);
    held.editor = cellAt(editor.document.uri) ? await showFile(editor.document.uri) : editor;
    if (index !== undefined && (line < held.lines.start || line >= held.lines.end)) {
      await this.lockNamed(editor, { id: conflicts.idAt(index) });
    }
    return this.controller.current;
  }

  /** The lock that a command acts on: one in the file it was called in, if that has conflicts, else the one held. */
  async ensureLock(calledIn: vscode.Uri | 'the lock' | undefined): Promise<ActiveLock> {
    const held = this.controller.current;
    if (held && (calledIn === 'the lock' || (!calledIn && !vscode.window.activeTextEditor))) return held;
    const editor = calledIn instanceof vscode.Uri ? await showFile(calledIn) : activeEditor();
    if (held && (editor === held.editor || this.controller.countLeft(editor.document).total === 0)) return held;
    const lock = await this.lockAtCursor(editor);
    if (!lock) throw new Refusal(vscode.l10n.t('{0} has no conflicts.', fileName(editor.document.uri)));
    return lock;
  }

  /** Opens the first of these files that has a conflict, and locks it. */
  async lockFirstOf(uris: vscode.Uri[]): Promise<ActiveLock | undefined> {
    for (const uri of uris) {
      await holdKeys();
      const lock = await this.lockFrom(await showFile(uri), 0);
      if (lock) return lock;
    }
    return undefined;
  }

  /** Moves the lock to the conflict with this id, or at this line, if it is still there. */
  async lockNamed(editor: vscode.TextEditor, place: { id: number } | { line: number }): Promise<void> {
    await this.recovery.recoverIn(editor);
    const held = this.controller.lockIn(editor.document);
    const conflicts = this.documents.conflictsOf(editor.document);
    if ('id' in place && conflicts.indexOfId(place.id) < 0) return;
    let line = 'id' in place ? conflicts.at(conflicts.indexOfId(place.id)).startLine : place.line;
    if (held?.lines.start === line && (held.lines.end > line || 'line' in place)) return;
    // Putting the held conflict back moves the lines below it.
    const heldEnd = held && line >= held.lines.end ? held.lines.end : undefined;
    await this.controller.restore();
    if (held && heldEnd !== undefined) line += held.lines.end - heldEnd;
    await this.lockFrom(editor, line);
  }
}
