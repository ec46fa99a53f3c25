import * as vscode from 'vscode';
import type { LockRecord } from '../../lock/record';
import { meaningOf } from '../../lock/storedLock';
import { countLineEnds } from '../../markers/lines';
import { mention } from '../platform/messages';
import { textIn } from '../platform/text';
import type { SlideController } from './controller';
import { fingerprint, type LockStore } from './store';

const MOST_REMEMBERED = 50;

/**
 * Undo and Redo can bring back a preview whose lock has ended. It is then stored as a slide that was never accepted,
 * so that the file is not marked resolved with it. The lock does not resume: its keys would take over Undo.
 * Those that `e` has left in the history are passed by, so that one Undo still goes from the result to the conflict.
 */
export function watchUndonePreviews(store: LockStore, controller: SlideController): vscode.Disposable {
  let ended: LockRecord[] = [];
  const leftByAccept = new WeakSet<LockRecord>();
  const notice = ({ document, reason, contentChanges }: vscode.TextDocumentChangeEvent): void => {
    if (reason === undefined || contentChanges.length === 0 || controller.lockIn(document)) return;
    const { line } = contentChanges[0].range.start;
    const isHere = ({ uri, startLine, original }: LockRecord): boolean =>
      uri === document.uri.toString() && line >= startLine && line <= startLine + countLineEnds(original);
    for (const record of ended.filter(isHere)) {
      const file = { text: textIn(document), hasUnsavedEdits: true, isUntitled: document.isUntitled };
      const meaning = meaningOf({ ...record, status: 'locked' }, file, fingerprint);
      if (meaning.kind !== 'unaccepted slide') continue;
      if (leftByAccept.has(record) && document === vscode.window.activeTextEditor?.document) {
        const again = reason === vscode.TextDocumentChangeReason.Undo ? 'undo' : 'redo';
        return void vscode.commands.executeCommand(again);
      }
      store.save({ ...record, status: 'offered', shown: meaning.slide, time: Date.now() });
      return mention(vscode.l10n.t('This is a slide that was never accepted.'));
    }
  };
  return vscode.Disposable.from(
    controller.onDidUnlock(({ how, record, keepsPreviews }) => {
      if (record && keepsPreviews) leftByAccept.add(record);
      if (how !== 'broken' && record?.slides.length) ended = [record, ...ended.slice(0, MOST_REMEMBERED)];
    }),
    vscode.workspace.onDidChangeTextDocument(notice),
  );
}
