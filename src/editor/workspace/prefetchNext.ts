import * as vscode from 'vscode';
import type { VersionCache } from '../documents/versionCache';
import type { SlideController } from '../lock/controller';
import { openDocumentAt } from '../platform/editors';
import { report } from '../platform/messages';
import { fileOf, isNotebookFile } from '../platform/notebooks';
import { setting } from '../platform/settings';
import { Debouncer } from '../platform/timing';
import { readAhead } from './disk';
import type { ConflictedFiles } from './files';

/** The lock's own first slide, and its commits, come first. */
const DELAY_MS = 500;
/** Several take no more subprocesses than one, and quick keys may leave no time in between. */
const FILES_AHEAD = 8;

/** While the user decides a file's last conflict, reads the next files' versions, which a first slide waits for. */
export function prefetchNextFile(
  controller: SlideController,
  files: ConflictedFiles,
  versionCache: VersionCache,
): vscode.Disposable {
  const prefetch = new Debouncer(() => {
    const document = controller.current?.document;
    if (!document || !setting('continueToNextFile') || controller.countLeft(document).total > 1) return;
    const later = files.after(fileOf(document.uri)).filter((uri) => !isNotebookFile(uri) && files.at(uri)?.repository);
    const next = later.length > 0 ? openDocumentAt(later[0]) : undefined;
    // A file that cannot be opened gets its message when its turn comes.
    if (!next || !versionCache.known(next)) readAhead(versionCache, later.slice(0, FILES_AHEAD)).catch(report);
  }, DELAY_MS);
  return vscode.Disposable.from(
    prefetch,
    controller.onDidLock(() => prefetch.request()),
    // In a window that has just opened, the lock can come before the list of files.
    files.onDidChange(() => controller.current && prefetch.request()),
    controller.onDidUnlock(() => prefetch.dispose()),
  );
}
