import * as vscode from 'vscode';
import { DisposableOwner } from '../platform/disposableOwner';
import type { Services } from '../parts';
import { indexAt, countLeft } from '../places';
import { PREFIX } from '../platform/settings';
import { Debouncer } from '../platform/timing';
import type { ConflictedFiles } from '../workspace/files';
import type { Finisher } from '../workspace/finisher';

const TYPING_MS = 50;

/** The context keys that switch keys, menus and the view on and off. */
export class ContextKeys extends DisposableOwner {
  private readonly values = new Map<string, string>();
  private warm = false;

  constructor(
    private readonly services: Services,
    private readonly files: ConflictedFiles,
    finisher: Finisher,
  ) {
    super();
    const { controller, documents, queue } = services;
    const later = this.own(new Debouncer(() => this.update(), TYPING_MS));
    this.own(
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      vscode.window.onDidChangeTextEditorSelection(() => later.request()),
      documents.onDidChange(() => later.request()),
      files.onDidChange(() => this.updateFiles()),
      finisher.onDidChangeOffer(() => void this.set('finishOffered', finisher.offer !== undefined)),
      controller.onDidLock(() => this.update()),
      controller.onDidUnlock(() => queue.busy || this.update()),
      controller.onDidChangeSlide(() => later.request(0)),
      queue.onDidBecomeIdle(() => {
        this.update();
        void this.set('locking', false);
      }),
    );
    void this.set('locking', false);
    void services.keysReady.then(() => {
      this.warm = true;
      this.update();
      this.updateFiles();
    });
  }

  /**
   * Makes the locked keys live until the queue rests, so that none is typed into a file on the way to a lock.
   * Alt+M sets the same key in the window itself, ahead of the keys that follow it.
   */
  holdKeys(): Promise<void> {
    return this.set('locking', true);
  }

  private updateFiles(): void {
    const { listed, merging } = this.files;
    void this.set('hasConflictedFiles', listed);
    void this.set('merging', merging && this.warm);
  }

  private async set(key: string, value: boolean | vscode.Uri[]): Promise<void> {
    if (this.values.get(key) === String(value)) return;
    this.values.set(key, String(value));

    await vscode.commands.executeCommand('setContext', `${PREFIX}.${key}`, value);
  }

  private update(): void {
    const { controller, documents, queue, recovery } = this.services;
    const editor = vscode.window.activeTextEditor;
    const lock = controller.current;
    // Between one lock and the next, the keys must stay live.
    if (!lock && queue.busy) return;
    const locked = lock !== undefined && lock.editor === editor;
    const atConflict =
      editor && indexAt(documents.conflictsOf(editor.document), editor.selection.active.line) !== undefined;
    // The keys also test the file, which the window knows sooner than `locked` can be told.
    void this.set('lockedFiles', lock ? [lock.document.uri] : []);
    void this.set('locked', locked);
    void this.set('slideEmpty', lock?.shown.lines.length === 0);
    const hasConflicts = editor !== undefined && countLeft(this.services, editor.document).total > 0;
    void this.set('hasConflicts', hasConflicts && this.warm);
    // Title buttons are drawn in every editor group, so they too go by the file.
    void this.set('activeFiles', hasConflicts ? [editor.document.uri] : []);
    void this.set('hasOriginal', editor !== undefined && recovery.offeredFor(editor.document.uri) !== undefined);
    void this.set('inConflict', locked || Boolean(atConflict));
  }
}
