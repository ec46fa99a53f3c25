// Every change that the extension makes to a document passes through this file.
import * as vscode from 'vscode';
import { protectBytes } from './bytes';
import { fileName, Refusal, report } from './messages';
import { readOnlyRefusal, requireWritable } from './readOnly';
import { textIn } from './text';

/** An edit without metadata first makes a round trip to a worker, to be trimmed. */
const AS_GIVEN: vscode.WorkspaceEditEntryMetadata = { label: 'Conflict Slides', needsConfirmation: false };

/** More replacements than this are sent as one, because sending each holds up the extension host. */
const MOST_REPLACEMENTS = 1000;

export interface Replacement {
  range: vscode.Range;
  text: string;
}

/** The edit that is on its way to the window, and the version of the document that it was made for. */
let sent: { document: vscode.TextDocument; version: number; replacement?: Replacement } | undefined;
let isUndoing = false;

/** Whether a change is the edit that was sent last, and not someone else's that got there first. */
export function isOwnEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): boolean {
  if (document !== sent?.document || document.version !== sent.version + 1) return false;
  const { replacement } = sent;
  return contentChanges.some(
    ({ range, text }) => replacement?.range.isEqual(range) && replacement.text === text.replaceAll('\r\n', '\n'),
  );
}

export function isOwnUndo({ reason }: vscode.TextDocumentChangeEvent): boolean {
  return isUndoing && reason !== undefined;
}

/** Comes before a command's first write. It may reopen the document, so read its text only afterwards. */
export async function prepareToWrite(document: vscode.TextDocument): Promise<void> {
  await requireWritable(document);
  await protectBytes(document);
}

/**
 * Writes one undo step. The ranges must be in order, and worked out since the caller last awaited anything:
 * VS Code then refuses the edit, and this gives false, if the document has changed since.
 */
export async function write(document: vscode.TextDocument, given: Replacement[]): Promise<boolean> {
  const replacements = given.length > MOST_REPLACEMENTS ? [joined(document, given)] : given;
  const edit = new vscode.WorkspaceEdit();
  for (const { range, text } of replacements) edit.replace(document.uri, range, text, AS_GIVEN);
  const { version } = document;
  const unmodified = !document.isDirty && vscode.workspace.fs.isWritableFileSystem(document.uri.scheme);
  const before = unmodified ? replacements.map(({ range }) => document.getText(range)) : undefined;
  const starts = before && replacements.map(({ range }) => document.offsetAt(range.start));
  sent = { document, version, replacement: replacements.at(0) };
  if (!(await vscode.workspace.applyEdit(edit))) return false;
  // An edit that leaves the document unmodified is the only sign of an editor made read-only for the session.
  if (starts && document.version === version + 1 && !document.isDirty) {
    await takeBack(document, replacements, starts, before);
    throw readOnlyRefusal(document);
  }
  return true;
}

function joined(document: vscode.TextDocument, replacements: Replacement[]): Replacement {
  const { start } = replacements[0].range;
  let end = start;
  let whole = '';
  for (const { range, text } of replacements) {
    whole += textIn(document, new vscode.Range(end, range.start)) + text;
    end = range.end;
  }
  return { range: new vscode.Range(start, end), text: whole };
}

export function changedRefusal(document: vscode.TextDocument): Refusal {
  return new Refusal(vscode.l10n.t('{0} changed meanwhile, so nothing was written.', fileName(document.uri)));
}

export async function writeOrRefuse(document: vscode.TextDocument, replacements: Replacement[]): Promise<void> {
  if (!(await write(document, replacements))) throw changedRefusal(document);
}

async function takeBack(
  document: vscode.TextDocument,
  replacements: Replacement[],
  starts: number[],
  before: string[],
): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  let growth = 0;
  replacements.forEach(({ text }, index) => {
    const start = starts[index] + growth;
    const { length } = document.eol === vscode.EndOfLine.CRLF ? text.replaceAll('\n', '\r\n') : text;
    const range = new vscode.Range(document.positionAt(start), document.positionAt(start + length));
    edit.replace(document.uri, range, before[index]);
    growth += length - before[index].length;
  });
  await vscode.workspace.applyEdit(edit);
}

/**
 * Writes without closing the undo step, so that any number of previews are undone as one. The selection is sent along
 * with the edit: sent afterwards, it would move the cursor under a user who has seen the text and begun to type.
 */
export async function preview(
  editor: vscode.TextEditor,
  { range, text }: Replacement,
  first: boolean,
  selection = new vscode.Selection(range.start, range.start),
): Promise<boolean> {
  const { document } = editor;
  const { version } = document;
  const options = { undoStopBefore: first, undoStopAfter: false };
  sent = { document, version, replacement: { range, text } };
  const editing = editor.edit((edit) => edit.replace(range, text), options);
  editor.selection = selection;
  const applied = await editing;
  // A read-only editor reports success and does nothing.
  if (applied && document.version === version) throw readOnlyRefusal(document);
  return applied;
}

/** Undoes one step in the active editor, if that is `editor`: the only way back to a document that is unmodified. */
export async function undo(editor: vscode.TextEditor): Promise<void> {
  // Someone may edit, or switch tabs, while the commands travel. Their work must not be what is undone.
  const { version } = editor.document;
  let overtaken = false;
  let misdirected = false;
  const listener = vscode.workspace.onDidChangeTextDocument(({ document, reason, contentChanges }) => {
    const here = document === editor.document;
    if (reason === vscode.TextDocumentChangeReason.Undo) misdirected ||= overtaken || !here;
    else overtaken ||= here && contentChanges.length > 0;
  });
  try {
    // Undo goes to whatever has the focus, which could be the find box or the Explorer's file operations.
    await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
    if (editor.document.version !== version || vscode.window.activeTextEditor !== editor) return;
    isUndoing = true;
    await vscode.commands.executeCommand('undo');
    if (misdirected) await vscode.commands.executeCommand('redo');
  } finally {
    isUndoing = false;
    listener.dispose();
  }
}

export interface Proposal extends Replacement {
  uri: vscode.Uri;
  label: string;
}

/** The preview lists by file until it is told otherwise, and gives no sign of when it is open and can be told. */
const GROUPING_TRIES_MS = [300, 1000, 3000];

/** Opens the refactor preview with each replacement unticked, grouped by label. Ends when the user applies or discards them. */
export async function propose(proposals: Proposal[]): Promise<boolean> {
  const edit = new vscode.WorkspaceEdit();
  for (const { uri, range, text, label } of proposals)
    edit.replace(uri, range, text, { label, needsConfirmation: true });
  const group = (): unknown => vscode.commands.executeCommand('refactorPreview.groupByType').then(undefined, report);
  const hasGroups = proposals.some(({ label }) => label !== proposals[0].label);
  const timers = hasGroups ? GROUPING_TRIES_MS.map((delay) => setTimeout(group, delay)) : [];
  try {
    return await vscode.workspace.applyEdit(edit);
  } finally {
    timers.forEach(clearTimeout);
  }
}
