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

/** The edit that puts whole lines in place of others. The document keeps its final line end, or its lack of one. */
export function replacingLines(
  document: vscode.TextDocument,
  place: LineRange,
  lines: string[],
): { range: vscode.Range; text: string } {
  const range = rangeOfLines(document, place);
  const lead = range.start.character > 0 ? '\n' : '';
  const tail = endingAfter(document, range) === 'nothing' ? '' : '\n';
  return { range, text: lines.length > 0 ? lead + lines.join('\n') + tail : '' };
}
