import * as vscode from 'vscode';
import { isVisible } from '../platform/editors';
import { Debouncer } from '../platform/timing';
import type { ActiveLock } from './activeLock';
import type { SlideController } from './controller';

/** Deeper than code is nested. */
const ALL_LEVELS = 100;
/** Lines kept in sight on each side. At the very edge, a short slide is easily missed, and its lens is cut off. */
const MARGIN = 2;

/** Unfolds what the lock shows and scrolls to it, so that no slide is accepted unseen. */
export function keepInSight(controller: SlideController): vscode.Disposable {
  const unfold = new Debouncer(() => {
    const lock = controller.current;
    if (!lock?.hasKeyboard) return;
    // Markers end a fold. Once a slide replaces them, the fold of the line above takes it in.
    const first = Math.max(lock.lines.start - 1, 0);
    const selectionLines = Array.from({ length: lock.lines.end - first + 1 }, (_, offset) => first + offset);
    void vscode.commands.executeCommand('editor.unfold', { selectionLines, direction: 'up', levels: ALL_LEVELS });
  }, 0);
  const show = ({ editor, lines }: ActiveLock): void => {
    const withMargin = new vscode.Range(Math.max(lines.start - MARGIN, 0), 0, lines.end + MARGIN, 0);
    if (isVisible(editor)) editor.revealRange(withMargin, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    unfold.request();
  };
  return vscode.Disposable.from(unfold, controller.onDidLock(show), controller.onDidChangeSlide(show));
}
