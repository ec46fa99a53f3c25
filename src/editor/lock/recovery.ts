import * as vscode from 'vscode';
import { placeForOriginal, type LockRecord } from '../../lock/record';
import type { Conflict } from '../../markers/conflict';
import { parse } from '../../markers/parse';
import { DisposableOwner } from '../platform/disposableOwner';
import { filesWithTabs, putCursor } from '../platform/editors';
import { fileName, inform, mention, Refusal, report, warn } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { requireWritable } from '../platform/readOnly';
import { rangeOfLines, textIn } from '../platform/text';
import { writeOrRefuse } from '../platform/writer';
import type { SlideController } from './controller';
import { fingerprint, type LockStore } from './store';

/** What stands in the record's region, if the text around it is unchanged. */
function textInRegion(record: LockRecord, document: vscode.TextDocument): string | undefined {
  const text = textIn(document);
  const start = textIn(document, new vscode.Range(0, 0, record.startLine, 0)).length;
  const end = text.length - record.lengthBelow;
  const unchanged = start <= end && fingerprint(text.slice(0, start), text.slice(end)) === record.surroundings;
  return unchanged ? text.slice(start, end) : undefined;
}

/** Nothing is left to offer. */
function isSettled(record: LockRecord, document: vscode.TextDocument): boolean {
  const accepted = record.status === 'released' && record.shown !== record.original;
  const { start, end } = placeForOriginal({ ...record, shown: record.original }, textIn(document).split('\n'));
  // Untitled documents reuse their names, so this one is another.
  return accepted || end > start || document.isUntitled;
}

function conflictOf({ startLine, original }: LockRecord): Conflict | undefined {
  const text = '\n'.repeat(startLine) + original;
  const markerSize = /^<*/.exec(original)?.[0].length;
  return parse(text).at(0) ?? parse(text, { markerSize }).at(0);
}

/** Brings back what a lock stored: the lock itself where its slide is untouched, else an offer of the original. */
export class Recovery extends DisposableOwner {
  /** Files whose tab has stayed open since their records were last looked at. */
  private readonly checked = new Set<string>();

  constructor(
    private readonly store: LockStore,
    private readonly controller: SlideController,
    private readonly queue: CommandQueue,
  ) {
    super();
    this.own(
      vscode.window.onDidChangeActiveTextEditor(() => this.check()),
      vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
        const open = closed.length > 0 ? filesWithTabs() : this.checked;
        for (const uri of this.checked) if (!open.has(uri)) this.checked.delete(uri);
      }),
      controller.onDidUnlock((unlock) => {
        if (unlock.how === 'broken') this.offer(unlock.record);
        if (unlock.how !== 'suspended') return;
        this.checked.delete(unlock.lock.document.uri.toString());
        this.check();
      }),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        for (const record of store.recordsOf(uri)) if (record.status === 'released') store.remove(record);
      }),
    );
    void store.loaded.then(() => this.check());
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

  /** The line of a slide that was never accepted and whose lock has not resumed yet. */
  suspendedLine(uri: vscode.Uri): number | undefined {
    if (this.controller.current?.document.uri.toString() === uri.toString()) return undefined;
    return this.store.recordsOf(uri).find(({ status, slides }) => status === 'locked' && slides.length > 0)?.startLine;
  }

  /** Acts on what is stored for the editor's file, once each time it is opened. Runs inside the command queue. */
  async recoverIn(editor: vscode.TextEditor): Promise<void> {
    await this.store.loaded;
    const records = this.uncheckedRecords(editor.document);
    this.checked.add(editor.document.uri.toString());
    for (const record of records) await this.recover(editor, record);
  }

  private uncheckedRecords(document: vscode.TextDocument): LockRecord[] {
    if (this.checked.has(document.uri.toString()) || this.controller.current?.document === document) return [];
    return this.store.recordsOf(document.uri).filter(({ status }) => status !== 'offered');
  }

  private check(): void {
    const editor = vscode.window.activeTextEditor;
    if (editor && this.uncheckedRecords(editor.document).length > 0) {
      this.queue.run(() => this.recoverIn(editor)).catch(report);
    }
  }

  private async recover(editor: vscode.TextEditor, record: LockRecord): Promise<void> {
    const { document } = editor;
    // Hot exit brought back the text that the user left, not the preview on disk.
    if (record.status === 'released' && document.isDirty) return;

    const text = textInRegion(record, document);
    const conflict = conflictOf(record);
    const lockedHere = this.controller.current?.document === document;
    if (text !== undefined && conflict && record.slides.includes(fingerprint(text)) && !lockedHere) {
      await this.controller.restore();
      this.controller.resume(editor, conflict, text, record);
      mention(vscode.l10n.t('This slide was never accepted, so its lock has resumed.'));
    } else if (isSettled(record, document) || (record.slides.length === 0 && text === undefined)) {
      this.store.remove(record);
    } else {
      await this.store.save(Object.assign(record, { status: 'offered' }));
      this.offer(record);
    }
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
    await requireWritable(document);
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
