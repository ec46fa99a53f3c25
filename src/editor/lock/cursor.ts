import * as vscode from 'vscode';
import { isVisible } from '../platform/editors';
import type { CommandQueue } from '../platform/queue';
import { setting } from '../platform/settings';
import type { SlideController } from './controller';

function clamp(position: vscode.Position, first: vscode.Position, last: vscode.Position): vscode.Position {
  return position.isBefore(first) ? first : position.isAfter(last) ? last : position;
}

/** Keeps the cursor inside the locked region. It never scrolls, so the rest of the file can still be read. */
export function confineCursor(controller: SlideController, queue: CommandQueue): vscode.Disposable {
  const confine = (): void => {
    const lock = controller.current;
    if (!lock || queue.busy || controller.typing.isInText || !setting('confineCursor')) return;
    const { editor, document, lines } = lock;
    if (!isVisible(editor)) return;
    const first = new vscode.Position(lines.start, 0);
    const last =
      lines.end > lines.start ? document.lineAt(Math.min(lines.end, document.lineCount) - 1).range.end : first;
    const region = new vscode.Range(first, last);
    if (editor.selections.every((selection) => region.contains(selection))) return;
    const { anchor, active } = editor.selection;
    editor.selection = new vscode.Selection(clamp(anchor, first, last), clamp(active, first, last));
  };
  return vscode.Disposable.from(
    vscode.window.onDidChangeTextEditorSelection(confine),
    queue.onDidBecomeIdle(confine),
    // An edit leaves the cursor after the new text, which is outside the region.
    controller.onDidChangeSlide((lock) => lock.putCursorAtStart()),
  );
}
