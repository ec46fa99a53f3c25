import * as vscode from 'vscode';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { SlideController } from '../lock/controller';
import { reclaimKeys } from '../lock/keys';
import type { Recovery } from '../lock/recovery';
import { setContextKey } from '../platform/contextKey';
import { DisposableOwner } from '../platform/disposableOwner';
import { fileOf } from '../platform/notebooks';
import type { CommandQueue } from '../platform/queue';
import { Debouncer } from '../platform/timing';
import type { ConflictedFiles } from '../workspace/files';
import type { Finisher } from '../workspace/finisher';

const TYPING_MS = 50;

/** The context keys that switch keys, menus and the view on and off. */
export class ContextKeys extends DisposableOwner {
  constructor(
    private readonly documents: DocumentConflicts,
    private readonly controller: SlideController,
    private readonly recovery: Recovery,
    private readonly queue: CommandQueue,
    private readonly files: ConflictedFiles,
    finisher: Finisher,
  ) {
    super();
    const later = this.own(new Debouncer(() => this.update(), TYPING_MS));
    this.own(
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      vscode.window.onDidChangeTextEditorSelection(() => later.request()),
      documents.onDidChange(() => later.request()),
      files.onDidChange(() => this.updateFiles()),
      vscode.window.tabGroups.onDidChangeTabs(() => this.updateFiles()),
      vscode.window.tabGroups.onDidChangeTabGroups(() => this.updateFiles()),
      finisher.onDidChangeOffer(() => {
        if (finisher.offer) reclaimKeys();
        void setContextKey('finishOffered', finisher.offer !== undefined);
      }),
      controller.onDidLock(() => this.update()),
      controller.onDidUnlock(() => queue.busy || this.update()),
      controller.onDidChangeSlide(() => later.request(0)),
      queue.onDidBecomeIdle(() => this.update()),
    );
    later.request(0);
  }

  private updateFiles(): void {
    const { listed, merging } = this.files;
    void setContextKey('hasConflictedFiles', listed);
    void setContextKey('merging', merging);
    if (merging) void setContextKey('hadConflicts', true);
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input as
      { uri?: vscode.Uri; modified?: vscode.Uri } | undefined;
    const uri = input?.uri ?? input?.modified;
    const file = uri && this.files.named(uri);
    void setContextKey('inUnresolvedFile', file?.repository !== undefined);
    void setContextKey('inGeneratedFile', Boolean(file?.generated));
  }

  private update(): void {
    const { controller, documents, queue, recovery } = this;
    const editor = vscode.window.activeTextEditor;
    const lock = controller.current;
    // Between one lock and the next, the keys must stay live.
    if (!lock && queue.busy) return;
    if (lock) reclaimKeys();
    const locked = lock?.hasKeyboard ?? false;
    const atConflict =
      editor && documents.conflictsOf(editor.document).indexAt(editor.selection.active.line) !== undefined;
    // The keys also test the file, which the window knows sooner than `locked` can be told.
    void setContextKey('lockedFiles', lock ? [fileOf(lock.document.uri)] : []);
    void setContextKey('locked', locked);
    void setContextKey('slideEmpty', lock?.shown.lines.length === 0);
    const hasConflicts = editor !== undefined && this.controller.countLeft(editor.document).total > 0;
    void setContextKey('hasConflicts', hasConflicts);
    // Title buttons are drawn in every editor group, so they too go by the file.
    void setContextKey('activeFiles', hasConflicts ? [fileOf(editor.document.uri)] : []);
    // Alt+M is on in any other file, so that it works before the extension has looked at one.
    void setContextKey('cleanFiles', editor && !hasConflicts ? [editor.document.uri] : []);
    void setContextKey('hasOriginal', editor !== undefined && recovery.offeredFor(editor.document.uri) !== undefined);
    void setContextKey('inConflict', locked || Boolean(atConflict));
  }
}
