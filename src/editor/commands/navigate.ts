import * as vscode from 'vscode';
import { lineAfter, type Conflict } from '../../markers/conflict';
import type { ConflictIndex } from '../../markers/conflictIndex';
import type { LineRange } from '../../markers/lines';
import type { ActiveLock } from '../lock/activeLock';
import { fileName, mention, Refusal } from '../platform/messages';
import type { Parts } from '../parts';
import { indexAt } from '../places';
import { setting } from '../platform/settings';
import { putCursor, rangeOfConflict } from '../platform/text';
import { activeEditor, editorFor, flag, type Args } from './arguments';
import { keepShown } from './keep';

export type Step = 1 | -1;

/** The first conflict that ends below `from`, or the last one above it. */
function neighbour(conflicts: ConflictIndex, from: LineRange, step: Step, wrap: boolean): Conflict | undefined {
  const index = step === 1 ? conflicts.indexFrom(from.end) : conflicts.indexFrom(from.start) - 1;
  if (index >= 0 && index < conflicts.count) return conflicts.at(index);
  return wrap && conflicts.count > 0 ? conflicts.at(step === 1 ? 0 : conflicts.count - 1) : undefined;
}

/** The conflict that holds the cursor, or else no lines. */
function aroundCursor(conflicts: ConflictIndex, editor: vscode.TextEditor): LineRange {
  const { line } = editor.selection.active;
  const index = indexAt(conflicts, line);
  const conflict = index === undefined ? undefined : conflicts.at(index);
  return conflict ? { start: conflict.startLine, end: lineAfter(conflict) } : { start: line, end: line };
}

function sayNoNeighbour(conflicts: ConflictIndex, step: Step): void {
  if (conflicts.count === 0) mention(vscode.l10n.t('This file has no conflicts.'));
  else mention(step === 1 ? vscode.l10n.t('No conflict below.') : vscode.l10n.t('No conflict above.'));
}

/** Markers of mixed widths may be quoted ones beside real ones, which only the repository can tell apart. */
export async function waitForMarkerSize(
  { documents, versionCache }: Parts,
  document: vscode.TextDocument,
): Promise<void> {
  if (versionCache.known(document)) return;
  const conflicts = documents.conflictsOf(document).all();
  if (conflicts.some(({ markerSize }) => markerSize !== conflicts[0].markerSize)) {
    await versionCache.waitBriefly(document);
  }
}

export async function lockNeighbourOf(
  parts: Parts,
  editor: vscode.TextEditor,
  from: LineRange,
  step: Step,
  wrap: boolean,
): Promise<ActiveLock | undefined> {
  await waitForMarkerSize(parts, editor.document);
  return parts.controller.lock(editor, () => neighbour(parts.documents.conflictsOf(editor.document), from, step, wrap));
}

/** Locks the conflict at `line`, else the next one. A lock that was stored for the file resumes instead. */
export async function lockFrom(parts: Parts, editor: vscode.TextEditor, line: number): Promise<ActiveLock | undefined> {
  await parts.recovery.recoverIn(editor);
  if (parts.controller.current?.document === editor.document) return parts.controller.current;
  await parts.controller.restore();
  return lockNeighbourOf(parts, editor, { start: line, end: line }, 1, true);
}

/** The lock, or else a new one at the cursor. */
export async function ensureLock(parts: Parts): Promise<ActiveLock> {
  if (parts.controller.current) return parts.controller.current;
  const editor = activeEditor();
  const lock = await lockFrom(parts, editor, editor.selection.active.line);
  if (!lock) throw new Refusal(vscode.l10n.t('{0} has no conflicts.', fileName(editor.document.uri)));
  return lock;
}

/** Opens the first of these files that has a conflict, and locks it. */
export async function lockFirstOf(parts: Parts, uris: vscode.Uri[]): Promise<ActiveLock | undefined> {
  for (const uri of uris) {
    await parts.contextKeys.holdKeys();
    const lock = await lockFrom(parts, await editorFor({ uri }), 0);
    if (lock) return lock;
  }
  return undefined;
}

/** Locks the conflict that a lens or the Conflicts view names, if it is still there. */
async function lockNamed(parts: Parts, args: Args): Promise<void> {
  const { controller, documents } = parts;
  const editor = await editorFor(args);
  const { document } = editor;
  await parts.recovery.recoverIn(editor);
  const held = controller.lockIn(document);
  const conflicts = documents.conflictsOf(document);
  const index = typeof args.id === 'number' ? conflicts.indexOfId(args.id) : undefined;
  if (index === -1) return;
  let line = index === undefined ? Number(args.line) : conflicts.at(index).startLine;
  if (held?.lines.start === line && (held.lines.end > line || index === undefined)) return;
  const below = held && line >= held.lines.end ? held.lines.end : undefined;
  await controller.restore();
  if (held && below !== undefined) line += held.lines.end - below;
  await lockFrom(parts, editor, line);
}

export async function lock(parts: Parts, args: Args): Promise<void> {
  const { controller, documents, files } = parts;
  void parts.contextKeys.holdKeys();
  if (args.id !== undefined || args.line !== undefined) return lockNamed(parts, args);
  const editor = args.uri ? await editorFor(args) : vscode.window.activeTextEditor;
  const held = controller.current;
  if (editor && held?.document === editor.document) {
    held.editor = editor;
    const { line } = editor.selection.active;
    const index = indexAt(documents.conflictsOf(editor.document), line);
    const elsewhere = index !== undefined && (line < held.lines.start || line >= held.lines.end);
    return elsewhere ? lockNamed(parts, { id: documents.conflictsOf(editor.document).idAt(index) }) : undefined;
  }
  if (held && !(editor && documents.conflictsOf(editor.document).count > 0)) {
    held.editor = await editorFor({ uri: held.document.uri });
    return;
  }
  if (editor && (await lockFrom(parts, editor, editor.selection.active.line))) return;
  await files.refresh();
  // The repository may set markers too short to be recognised without its word.
  if (editor && files.at(editor.document.uri)?.repository) {
    await parts.versionCache.wait(editor.document);
    if (await lockFrom(parts, editor, editor.selection.active.line)) return;
  }
  if (!(await lockFirstOf(parts, files.withConflicts()))) await parts.finisher.finishRemainingFiles();
}

export async function lockNeighbour(parts: Parts, args: Args, step: Step): Promise<void> {
  const [wrap, restore, lockCurrent] = ['wrap', 'restore', 'lockCurrent'].map((name) => flag(args, name));
  const editor = activeEditor();
  const conflicts = (): ConflictIndex => parts.documents.conflictsOf(editor.document);
  const held = parts.controller.current;
  const here = held?.document === editor.document ? held : undefined;
  if (here && !restore) await keepShown(parts, here);
  else await parts.controller.restore();
  const from = here?.lines ?? aroundCursor(conflicts(), editor);
  const current = lockCurrent && from.end > from.start && indexAt(conflicts(), from.start) !== undefined;
  if (current) await lockFrom(parts, editor, from.start);
  else if (!(await lockNeighbourOf(parts, editor, from, step, wrap ?? setting('wrap'))))
    sayNoNeighbour(conflicts(), step);
}

export async function goToNeighbour(parts: Parts, args: Args, step: Step): Promise<void> {
  const wrap = flag(args, 'wrap') ?? setting('wrap');
  const editor = activeEditor();
  const { controller, documents } = parts;
  // A lock would pull the cursor straight back.
  if (controller.current?.editor === editor && setting('confineCursor')) await controller.restore();
  await waitForMarkerSize(parts, editor.document);
  const conflicts = documents.conflictsOf(editor.document);
  const conflict = neighbour(conflicts, aroundCursor(conflicts, editor), step, wrap);
  if (conflict) putCursor(editor, rangeOfConflict(editor.document, conflict));
  else sayNoNeighbour(conflicts, step);
}
