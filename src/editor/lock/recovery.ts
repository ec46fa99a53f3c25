import * as vscode from 'vscode';
import { placeForOriginal, type LockRecord } from '../../lock/record';
import { mayHideSlide, meaningOf, type RecordMeaning } from '../../lock/storedLock';
import type { Conflict } from '../../markers/conflict';
import type { Versions } from '../../merge/analysis';
import type { DocumentConflicts } from '../documents/documentConflicts';
import { protectBytes } from '../platform/bytes';
import { DisposableOwner } from '../platform/disposableOwner';
import { isVisible, putCursor } from '../platform/editors';
import { fileName, inform, mention, Refusal, report, warn } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { rangeOfLines, textIn } from '../platform/text';
import { Debouncer } from '../platform/timing';
import { prepareToWrite, writeOrRefuse } from '../platform/writer';
import type { SlideController } from './controller';
import { fingerprint, type LockStore } from './store';

const TYPING_MS = 200;

/** Brings back what a lock stored: the lock itself where its slide is untouched, else an offer of the original. */
export class Recovery extends DisposableOwner {
  constructor(
    private readonly store: LockStore,
    documents: DocumentConflicts,
    private readonly controller: SlideController,
    private readonly queue: CommandQueue,
  ) {
    super();
    const later = this.own(new Debouncer(() => this.dropNeedlessOffers(), TYPING_MS));
    this.own(
      vscode.window.onDidChangeActiveTextEditor(() => this.check()),
      documents.onDidChange(() => later.request()),
      controller.onDidUnlock((unlock) => {
        if (unlock.how === 'broken') this.offer(unlock.record);
        if (unlock.how === 'suspended') this.check();
      }),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        for (const record of store.recordsOf(uri)) if (record.status === 'released') store.remove(record);
      }),
    );
    this.check();
  }

  offeredFor(uri: vscode.Uri): LockRecord | undefined {
    return this.store.recordsOf(uri).find(({ status }) => status === 'offered');
  }

  /** The command: puts back the newest original that was offered for the active file. */
  async restoreOriginal(document: vscode.TextDocument): Promise<void> {
    const record = this.offeredFor(document.uri);
    if (!record) throw new Refusal(vscode.l10n.t('No original conflict is stored for {0}.', fileName(document.uri)));
    await this.putBack(record);
  }

  /** Whether a lock that has ended has left a record for the file. */
  hasRecords(uri: vscode.Uri): boolean {
    return this.pastRecordsOf(uri).length > 0;
  }

  /** The conflicts that stored slides hide until their locks resume. */
  countHidden(document: vscode.TextDocument): number {
    return this.read(document).filter(({ meaning }) => meaning.kind === 'unaccepted slide').length;
  }

  /** The line at which the document may hold a slide that was never accepted. */
  unacceptedLine(document: vscode.TextDocument, versions?: Versions): number | undefined {
    return this.read(document).find(({ record, meaning }) => mayHideSlide(record, meaning, versions))?.record.startLine;
  }

  /** Once a file is marked resolved, no lock should resume in it. An original that was offered stays on offer. */
  forget(uri: vscode.Uri): void {
    for (const record of this.pastRecordsOf(uri)) if (record.status !== 'offered') this.store.remove(record);
  }

  /** Acts on what is stored for the editor's file. Runs inside the command queue. */
  async recoverIn(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    if (!this.needsAction(document)) return;
    // The record was made of the text as it reads in an encoding that keeps its bytes.
    await protectBytes(document);
    const read = this.read(document);
    for (const { record, meaning } of read) {
      if (meaning.kind === 'obsolete') this.store.remove(record);
      if (meaning.kind !== 'file changed' || record.status === 'offered') continue;
      this.store.save(Object.assign(record, { status: 'offered' }));
      this.offer(record);
    }
    for (const { record, meaning } of read) {
      if (meaning.kind === 'unaccepted slide') return this.resume(editor, record, meaning.conflict, meaning.slide);
    }
  }

  /** Leaves out the record of the lock that is held. */
  private pastRecordsOf(uri: vscode.Uri): LockRecord[] {
    const isLocked = this.controller.current?.document.uri.toString() === uri.toString();
    return this.store.recordsOf(uri).filter(({ status }) => !isLocked || status !== 'locked');
  }

  private read(document: vscode.TextDocument): { record: LockRecord; meaning: RecordMeaning }[] {
    const file = {
      get text(): string {
        return textIn(document);
      },
      hasUnsavedEdits: document.isDirty,
      isUntitled: document.isUntitled,
    };
    return this.pastRecordsOf(document.uri).map((record) => ({
      record,
      meaning: meaningOf(record, file, fingerprint),
    }));
  }

  private needsAction(document: vscode.TextDocument): boolean {
    if (this.controller.lockIn(document)) return false;
    return this.read(document).some(
      ({ record, meaning }) => meaning.kind !== (record.status === 'offered' ? 'file changed' : 'awaiting save'),
    );
  }

  /** Undo can bring back the conflict whose original is on offer. */
  private dropNeedlessOffers(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !this.offeredFor(document.uri)) return;
    for (const { record, meaning } of this.read(document)) {
      if (record.status === 'offered' && meaning.kind === 'obsolete') this.store.remove(record);
    }
  }

  private check(): void {
    const editor = vscode.window.activeTextEditor;
    if (editor && this.needsAction(editor.document)) {
      this.queue.run(() => (isVisible(editor) ? this.recoverIn(editor) : undefined)).catch(report);
    }
  }

  private async resume(
    editor: vscode.TextEditor,
    record: LockRecord,
    conflict: Conflict,
    slide: string,
  ): Promise<void> {
    const hadQuit = record.status === 'released' && record.shown === record.original;
    await this.controller.restore();
    this.controller.resume(editor, conflict, slide, record);
    if (!hadQuit) return mention(vscode.l10n.t('This slide was never accepted, so its lock has resumed.'));
    await this.controller.restore();
    mention(vscode.l10n.t('The saved file held a slide that you had quit, so its conflict is back.'));
  }

  private offer(record: LockRecord): void {
    const message = vscode.l10n.t(
      '{0} changed while the conflict at line {1} was locked. The lock has ended and the text is left as it is.',
      fileName(vscode.Uri.parse(record.uri)),
      record.startLine + 1,
    );
    warn(message, {
      [vscode.l10n.t('Restore Original Conflict')]: () => this.queue.run(() => this.putBack(record)),
      [vscode.l10n.t('Show Original')]: async () =>
        vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: record.original })),
    });
  }

  private async putBack(record: LockRecord): Promise<void> {
    await this.controller.restore();
    const editor = await vscode.window.showTextDocument(vscode.Uri.parse(record.uri));
    const { document } = editor;
    await prepareToWrite(document);
    const place = placeForOriginal(record, textIn(document).split('\n'));
    const range = rangeOfLines(document, place);
    const atEnd = place.end >= document.lineCount;
    const lead = range.start.character > 0 ? '\n' : '';
    const tail = record.original.endsWith('\n') || atEnd ? '' : '\n';
    await writeOrRefuse(document, [{ range, text: lead + record.original + tail }]);
    this.store.remove(record);
    putCursor(editor, rangeOfLines(document, { start: place.start, end: place.start }));
    if (range.isEmpty && record.shown !== '') {
      inform(vscode.l10n.t('The conflict is back. Nothing was overwritten: any edited lines are below it.'));
    }
  }
}
