import type * as vscode from 'vscode';
import type { LineRange } from '../../markers/lines';

/** The lines on screen and `margin` more each way. Folded code splits them into several ranges. */
export function linesInView(editor: vscode.TextEditor, margin: number): LineRange[] {
  const ranges: LineRange[] = [];
  for (const visible of editor.visibleRanges) {
    const range = { start: Math.max(visible.start.line - margin, 0), end: visible.end.line + 1 + margin };
    const last = ranges.at(-1);
    if (last && last.end >= range.start) last.end = range.end;
    else ranges.push(range);
  }
  return ranges;
}

/** Whether what was drawn for these lines still reaches past the screen. */
export function coversView(drawn: LineRange[], editor: vscode.TextEditor): boolean {
  return linesInView(editor, 20).every(({ start, end }) => drawn.some((it) => it.start <= start && it.end >= end));
}
