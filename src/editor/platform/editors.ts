import * as vscode from 'vscode';
import { Refusal, refuseToolFailure } from './messages';
import { cellAt, fileOf, showCell } from './notebooks';

export function activeEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Refusal(vscode.l10n.t('Open a file with conflicts first.'));
  return editor;
}

/** The file that the user is in. In a notebook no cell need have the keyboard. */
export function activeFile(): vscode.Uri {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  return input instanceof vscode.TabInputNotebook ? input.uri : fileOf(activeEditor().document.uri);
}

/** Makes a file's editor the active one, in the group where it is visible if there is one. */
export async function showFile(uri: vscode.Uri): Promise<vscode.TextEditor> {
  const cell = cellAt(uri);
  if (cell) return showCell(cell);
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const shows = (editor: vscode.TextEditor | undefined): boolean => editor?.document.uri.toString() === uri.toString();
  if (activeTextEditor && shows(activeTextEditor)) return activeTextEditor;
  return vscode.window.showTextDocument(uri, {
    preview: false,
    viewColumn: visibleTextEditors.find(shows)?.viewColumn,
  });
}

/** After a switch of tab VS Code makes a new `TextEditor`, and the old one refuses edits. */
export function isVisible(editor: vscode.TextEditor): boolean {
  return vscode.window.visibleTextEditors.includes(editor);
}

export function putCursor(editor: vscode.TextEditor, range: vscode.Range): void {
  editor.selection = new vscode.Selection(range.start, range.start);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

/** Refuses, with VS Code's reason, a file that it cannot open as text. */
export function openAsText(uri: vscode.Uri): Promise<vscode.TextDocument> {
  return Promise.resolve(vscode.workspace.openTextDocument(uri)).catch(refuseToolFailure);
}

/** Undefined for a file that VS Code cannot open as text, such as a binary one. */
export function tryOpenAsText(uri: vscode.Uri): Thenable<vscode.TextDocument | undefined> {
  return vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
}

export function allTabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs);
}

export function openDocumentAt(uri: vscode.Uri): vscode.TextDocument | undefined {
  const key = uri.toString();
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === key);
}

/** The files that have a tab, as strings. A document can stay open for minutes after its tab has closed. */
export function filesWithTabs(): Set<string> {
  const inputs = allTabs().map((tab) => tab.input);
  const uris = inputs.map((input) =>
    input instanceof vscode.TabInputText || input instanceof vscode.TabInputNotebook
      ? input.uri
      : input instanceof vscode.TabInputTextDiff && input.modified,
  );
  return new Set(uris.filter((uri) => uri !== false).map(String));
}

/** The file that a tab of VS Code's merge editor writes to. The API gives this input no class. */
export function mergeEditorResult({ input }: vscode.Tab): vscode.Uri | undefined {
  const { input1, result } = (input ?? {}) as { input1?: unknown; result?: unknown };
  return input1 && result instanceof vscode.Uri ? result : undefined;
}

export function isInMergeEditor(uri: vscode.Uri): boolean {
  return allTabs().some((tab) => mergeEditorResult(tab)?.toString() === uri.toString());
}

export function urisOf(paths: readonly string[] = []): vscode.Uri[] {
  return paths.map((path) => vscode.Uri.file(path));
}
