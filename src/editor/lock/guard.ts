import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { stampOf } from '../platform/bytes';
import { DisposableOwner } from '../platform/disposableOwner';
import { filesWithTabs } from '../platform/editors';
import { fileName, inform, report } from '../platform/messages';
import { fileOf } from '../platform/notebooks';
import type { CommandQueue } from '../platform/queue';
import { Debouncer } from '../platform/timing';
import type { ActiveLock } from './activeLock';
import type { SlideController } from './controller';

/** Editors, tabs and files report one change in several events. */
const BURST_MS = 80;
/** A new file watcher misses what happens while it starts. */
const WATCHER_START_MS = 1500;

/** Ends the lock safely when its editor or its file goes away under it. */
export class LockGuard extends DisposableOwner {
  private watched: { document: vscode.TextDocument; watcher: vscode.Disposable } | undefined;
  /** The locked file on disk, as VS Code last read or wrote it. */
  private stamp: Thenable<string | undefined> | undefined;
  private saving = false;
  private readonly diskCheck = this.own(new Debouncer(() => void this.checkDisk(), 3 * BURST_MS));

  constructor(
    private readonly controller: SlideController,
    private readonly queue: CommandQueue,
  ) {
    super();
    const isLocked = (document: vscode.TextDocument): boolean => document === controller.current?.document;
    this.own(
      { dispose: (): void => void this.watched?.watcher.dispose() },
      controller.onDidLock((lock) => this.watch(lock.document)),
      vscode.window.onDidChangeVisibleTextEditors((editors) => {
        const lock = controller.current;
        if (lock && !editors.includes(lock.editor)) this.enqueue((hidden) => this.leave(hidden));
      }),
      vscode.workspace.onWillRenameFiles((event) => {
        const path = `${controller.current?.document.uri.toString()}/`;
        const moves = event.files.some(({ oldUri }) => path.startsWith(`${oldUri.toString()}/`));
        if (moves) event.waitUntil(queue.run(() => controller.restore()));
      }),
      vscode.workspace.onWillSaveTextDocument(({ document }) => (this.saving ||= isLocked(document))),
      vscode.workspace.onDidSaveTextDocument((document) => isLocked(document) && this.restamp(document)),
      vscode.workspace.onDidCloseTextDocument((document) => {
        // A change of language closes a document too, and opens it again at once.
        if (isLocked(document)) this.enqueue((lock) => (lock.document.isClosed ? controller.suspend() : undefined));
      }),
    );
  }

  private enqueue(task: (lock: ActiveLock) => void | Promise<void>): void {
    const lock = this.controller.current;
    if (lock) this.queue.run(() => (this.controller.current === lock ? task(lock) : undefined)).catch(report);
  }

  private async leave(lock: ActiveLock): Promise<void> {
    await sleep(BURST_MS);
    if (this.controller.current !== lock) return;
    const { activeTextEditor } = vscode.window;
    if (activeTextEditor?.document === lock.document) lock.editor = activeTextEditor;
    else if (filesWithTabs().has(fileOf(lock.document.uri).toString())) await this.controller.restore();
    else this.controller.suspend();
  }

  /** One watcher serves all the locks of a file. */
  private watch(document: vscode.TextDocument): void {
    this.restamp(document);
    if (this.watched?.document === document) return;
    this.watched?.watcher.dispose();
    this.watched = undefined;
    if (!vscode.workspace.fs.isWritableFileSystem(document.uri.scheme)) return;
    // The file's name could hold glob characters, so watch its whole folder.
    const pattern = new vscode.RelativePattern(vscode.Uri.joinPath(document.uri, '..'), '*');
    const watcher = vscode.workspace.createFileSystemWatcher(pattern);
    const key = document.uri.toString();
    for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) {
      event((uri) => uri.toString() === key && this.diskCheck.request());
    }
    this.watched = { document, watcher };
    this.diskCheck.request(WATCHER_START_MS);
  }

  private restamp(document: vscode.TextDocument): void {
    this.saving = false;
    this.stamp = document.isUntitled ? undefined : stampOf(document.uri);
  }

  private async checkDisk(): Promise<void> {
    const { stamp, controller } = this;
    const document = controller.current?.document;
    if (!document || !stamp) return;
    const [before, now] = await Promise.all([stamp, stampOf(document.uri)]);
    if (before === now || this.saving || controller.current?.document !== document) return;
    // A save, or another lock, has taken a new stamp meanwhile.
    if (this.stamp !== stamp) return;
    if (now === undefined) this.enqueue(() => controller.abandon());
    else if (document.isDirty) this.enqueue((lock) => this.takeFileFromDisk(lock));
    else this.restamp(document);
  }

  /** VS Code reloads an unmodified document by itself, but a preview would keep it from seeing the new file. */
  private async takeFileFromDisk({ document, editor }: ActiveLock): Promise<void> {
    await this.controller.restore();
    if (!document.isDirty && vscode.window.activeTextEditor === editor) {
      await vscode.commands.executeCommand('workbench.action.files.revert');
    }
    inform(vscode.l10n.t('{0} changed on disk, so the lock has ended.', fileName(document.uri)));
  }
}
