import * as vscode from 'vscode';
import { lineAfter, type Conflict } from '../../markers/conflict';
import type { LineRange, LineSource } from '../../markers/lines';
import type { Ending } from '../../slides/shown';

const sources = new WeakMap<vscode.TextDocument, LineSource & { version: number }>();

/** The same object for as long as the document is unchanged, so that work done on it can be remembered. */
export function linesOf(document: vscode.TextDocument): LineSource {
  const { version, lineCount } = document;
  let source = sources.get(document);
  if (source?.version !== version) {
    source = { version, lineCount, line: (index) => document.lineAt(index).text };
    sources.set(document, source);
  }
  return source;
}

/** The text with LF line ends. VS Code converts them to the document's own when it is written back. */
export function textIn(document: vscode.TextDocument, range?: vscode.Range): string {
  const text = document.getText(range);
  return document.eol === vscode.EndOfLine.CRLF ? text.replaceAll('\r\n', '\n') : text;
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Whole lines with their line ends, as far as the document has them. */
export function rangeOfLines(document: vscode.TextDocument, { start, end }: LineRange): vscode.Range {
  return document.validateRange(new vscode.Range(start, 0, end, 0));
}

export function rangeOfConflict(document: vscode.TextDocument, conflict: Conflict): vscode.Range {
  return rangeOfLines(document, { start: conflict.startLine, end: lineAfter(conflict) });
}

export function endingAfter(document: vscode.TextDocument, { end }: vscode.Range): Ending {
  if (!end.isEqual(document.lineAt(document.lineCount - 1).range.end)) return 'more';
  return end.character === 0 ? 'line-end' : 'nothing';
}

/** An editor whose tab has been left is dead, even once the tab is back. */
export function isVisible(editor: vscode.TextEditor): boolean {
  return vscode.window.visibleTextEditors.includes(editor);
}

export function putCursor(editor: vscode.TextEditor, range: vscode.Range): void {
  editor.selection = new vscode.Selection(range.start, range.start);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

export function openDocumentAt(uri: vscode.Uri): vscode.TextDocument | undefined {
  const key = uri.toString();
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === key);
}

/** The files that have a tab, as strings. A document can stay open for minutes after its tab has closed. */
export function filesWithTabs(): Set<string> {
  const inputs = vscode.window.tabGroups.all.flatMap((group) => group.tabs.map((tab) => tab.input));
  const uris = inputs.map((input) =>
    input instanceof vscode.TabInputText ? input.uri : input instanceof vscode.TabInputTextDiff && input.modified,
  );
  return new Set(uris.filter((uri) => uri !== false).map(String));
}
