import * as vscode from 'vscode';
import { lockFrom } from './navigate';
import { report } from '../platform/messages';
import type { Parts } from '../parts';
import { setting } from '../platform/settings';
import { Debouncer } from '../platform/timing';

const TYPING_MS = 200;

/** When a file with conflicts is shown: asks its repository ahead of need and, if the user wants that, locks. */
export function greetConflictedFiles(parts: Parts): vscode.Disposable {
  const { controller, documents, versionCache, queue } = parts;
  const greeted = new WeakSet<vscode.TextDocument>();
  const greet = new Debouncer(() => {
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      if (documents.conflictsOf(document).count === 0 && controller.current?.document !== document) continue;
      void versionCache.ask(document);
      if (greeted.has(document) || editor !== vscode.window.activeTextEditor) continue;
      greeted.add(document);
      // Markers that are being typed or pasted are not a file that has opened.
      if (!setting('lockOnOpen') || document.isDirty) continue;
      queue.run(() => lockFrom(parts, editor, 0)).catch(report);
    }
  }, TYPING_MS);
  greet.request(0);
  return vscode.Disposable.from(
    greet,
    vscode.window.onDidChangeVisibleTextEditors(() => greet.request(0)),
    vscode.window.onDidChangeActiveTextEditor(() => greet.request(0)),
    documents.onDidChange(() => greet.request()),
    versionCache.onDidUpdate(() => greet.request()),
  );
}
