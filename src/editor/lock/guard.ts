import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { hasFile, stampOf } from '../platform/bytes';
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
/** The locked file is polled, because a new file watcher misses what happens while it starts. */
const POLL_MS = 400;

/** Ends the lock safely when its editor or its file goes away under it. */
export class LockGuard extends DisposableOwner {
  /** The locked file on disk, as VS Code last read or wrote it. */
  private stamp: Promise<string | undefined> | undefined;
  private saving = false;
  private readonly diskCheck = this.own(new Debouncer(() => void this.poll().catch(report), POLL_MS));

  constructor(
    private readonly controller: SlideController,
    private readonly queue: CommandQueue,
  ) {
    super();
    const isLocked = (document: vscode.TextDocument): boolean => document === controller.current?.document;
    this.own(
      controller.onDidLock(({ document }) => {
        this.restamp(document);
        this.diskCheck.request();
      }),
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

  private restamp(document: vscode.TextDocument): void {
    this.saving = false;
    this.stamp = hasFile(document) ? stampOf(document.uri) : undefined;
  }

  private async poll(): Promise<void> {
    await this.checkDisk();
    if (this.controller.current && this.stamp) this.diskCheck.request();
  }

  private async checkDisk(): Promise<void> {
    const { stamp, controller } = this;
    const document = controller.current?.document;
    if (!document || !stamp) return;
    const before = await stamp;
    if (before === (await stampOf(document.uri))) return;
    // A save without formatting is announced only afterwards, and a tool may delete a file before it writes it anew.
    await sleep(3 * BURST_MS);
    const now = await stampOf(document.uri);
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
