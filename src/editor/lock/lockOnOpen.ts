import * as vscode from 'vscode';
import type { DocumentConflicts } from '../documents/documentConflicts';
import { report } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { setting } from '../platform/settings';
import { Debouncer } from '../platform/timing';
import type { LockNavigator } from './navigator';

const TYPING_MS = 200;

/** Locks the first conflict of a file when it is first shown, if the setting asks for that. */
export function lockOnOpen(
  documents: DocumentConflicts,
  navigator: LockNavigator,
  queue: CommandQueue,
): vscode.Disposable {
  const seen = new WeakSet<vscode.TextDocument>();
  const later = new Debouncer(() => {
    const editor = vscode.window.activeTextEditor;
    if (!editor || seen.has(editor.document) || documents.conflictsOf(editor.document).count === 0) return;
    seen.add(editor.document);
    // Markers that were typed or pasted are not a file that has opened.
    if (setting('lockOnOpen') && !editor.document.isDirty) queue.run(() => navigator.lockFrom(editor, 0)).catch(report);
  }, TYPING_MS);
  later.request(0);
  return vscode.Disposable.from(
    later,
    vscode.window.onDidChangeActiveTextEditor(() => later.request(0)),
    documents.onDidChange(() => later.request()),
  );
}
