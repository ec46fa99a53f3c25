import * as vscode from 'vscode';
import { Debouncer } from '../platform/timing';
import type { DocumentConflicts } from './documentConflicts';
import type { VersionCache } from './versionCache';

const TYPING_MS = 200;

/** Asks the repository about each visible file that has conflicts, so that no command has to wait for the answer. */
export function prefetchOnOpen(documents: DocumentConflicts, versionCache: VersionCache): vscode.Disposable {
  const prefetch = new Debouncer(() => {
    for (const { document } of vscode.window.visibleTextEditors) {
      if (documents.conflictsOf(document).count > 0) void versionCache.ask(document);
    }
  }, TYPING_MS);
  prefetch.request(0);
  return vscode.Disposable.from(
    prefetch,
    vscode.window.onDidChangeVisibleTextEditors(() => prefetch.request(0)),
    documents.onDidChange(() => prefetch.request()),
    versionCache.onDidUpdate(() => prefetch.request()),
  );
}
