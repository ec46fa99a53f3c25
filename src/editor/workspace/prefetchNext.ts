import * as vscode from 'vscode';
import type { VersionCache } from '../documents/versionCache';
import type { SlideController } from '../lock/controller';
import { tryOpenAsText } from '../platform/editors';
import { fileOf, isNotebookFile } from '../platform/notebooks';
import { setting } from '../platform/settings';
import { Debouncer } from '../platform/timing';
import type { ConflictedFiles } from './files';

/** The lock's own first slide, and its commits, come first. */
const DELAY_MS = 500;

/** While the user decides a file's last conflict, reads the next file's versions, which its first slide waits for. */
export function prefetchNextFile(
  controller: SlideController,
  files: ConflictedFiles,
  versionCache: VersionCache,
): vscode.Disposable {
  const prefetch = new Debouncer(() => {
    const document = controller.current?.document;
    if (!document || !setting('continueToNextFile') || controller.countLeft(document).total > 1) return;
    const next = files.after(fileOf(document.uri)).at(0);
    if (!next || isNotebookFile(next) || !files.at(next)?.repository) return;
    // A file that cannot be opened gets its message when its turn comes.
    void tryOpenAsText(next).then((opened) => opened && versionCache.ask(opened));
  }, DELAY_MS);
  return vscode.Disposable.from(
    prefetch,
    controller.onDidLock(() => prefetch.request()),
    // In a window that has just opened, the lock can come before the list of files.
    files.onDidChange(() => controller.current && prefetch.request()),
    controller.onDidUnlock(() => prefetch.dispose()),
  );
}
