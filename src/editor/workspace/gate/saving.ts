import * as vscode from 'vscode';
import { sameText } from '../../../markers/lines';
import { decode, encodeWithoutLoss, hasFile, protectBytes, readBytes } from '../../platform/bytes';
import { showFile } from '../../platform/editors';
import { fileName, Refusal, report } from '../../platform/messages';
import { saveEditsText, savesAutomatically, setting } from '../../platform/settings';
import { rangeOfLines } from '../../platform/text';
import { waitUntil } from '../../platform/timing';
import { changedRefusal, writeOrRefuse } from '../../platform/writer';

/** How long VS Code is given to reload a document whose file has changed. */
const RELOAD_MS = 2000;
/** The same after a change that the gate has made itself, and which is therefore sure to arrive. */
export const OWN_RELOAD_MS = 10_000;

/** The tool stages the file on disk, so that has to be the text which was checked. */
export async function matchesDisk(document: vscode.TextDocument, text?: string): Promise<boolean> {
  const saved = await decode(await readBytes(document.uri), document.encoding);
  return sameText(saved, text ?? document.getText());
}

export async function waitForReload(document: vscode.TextDocument, milliseconds = RELOAD_MS): Promise<void> {
  await waitUntil(milliseconds, () => !hasFile(document) || document.isDirty || matchesDisk(document));
}

/** VS Code's commands to save and revert act on the active editor, so this makes sure that it is the document's. */
export async function focusDocument(document: vscode.TextDocument): Promise<void> {
  await vscode.window.showTextDocument(document, { viewColumn: (await showFile(document.uri)).viewColumn });
  if (vscode.window.activeTextEditor?.document !== document) throw changedRefusal(document);
}

let lastTurn: Promise<unknown> = Promise.resolve();

/** Files are worked on several at a time, but only one can be in the active editor. */
export function inTurn(useActiveEditor: () => Promise<void>): Promise<void> {
  const turn = lastTurn.then(useActiveEditor);
  lastTurn = turn.catch(() => undefined);
  return turn;
}

function requireClean(document: vscode.TextDocument | vscode.NotebookDocument): void {
  if (document.isDirty) throw new Refusal(vscode.l10n.t('{0} could not be saved.', fileName(document.uri)));
}

/** Only this command can leave out the formatters, and it saves the active editor. */
export async function saveActive(document: vscode.TextDocument | vscode.NotebookDocument): Promise<void> {
  await vscode.commands.executeCommand('workbench.action.files.saveWithoutFormatting');
  requireClean(document);
}

async function protectText(document: vscode.TextDocument): Promise<void> {
  await protectBytes(document);
  await encodeWithoutLoss(document.getText(), document.encoding, document.uri);
}

/** Saves the document as it is shown, without the trimming and formatting of VS Code's own saves. */
export async function saveAsShown(document: vscode.TextDocument): Promise<void> {
  if (!document.isDirty) return;
  await protectText(document);
  const isInSight = vscode.window.visibleTextEditors.some((editor) => editor.document === document);
  if (!isInSight && hasFile(document) && !saveEditsText(document)) {
    // An ordinary save will do, and brings no tab forward. If some extension edits the text during it, that is taken back.
    const text = document.getText();
    await document.save();
    if (document.getText() === text) return requireClean(document);
    await writeOrRefuse(document, [{ range: rangeOfLines(document, { start: 0, end: document.lineCount }), text }]);
  }
  await inTurn(() => focusDocument(document).then(() => saveActive(document)));
}

/**
 * Saves a file before the next one is shown, so that marking need not bring it forward again. With auto-save this
 * goes for any file, since the formatters would otherwise run on it while nobody sees what they do.
 */
export async function saveOnLeaving(document: vscode.TextDocument, isFinished: boolean): Promise<void> {
  if (!document.isDirty || document.isUntitled) return;
  if (savesAutomatically(document)) return saveAsShown(document).catch(report);
  if (!isFinished || setting('markResolved') === 'never' || !hasFile(document)) return;
  try {
    await protectText(document);
  } catch (error) {
    return report(error);
  }
  // The window takes commands in order, so the next file need not wait for the disk.
  if (vscode.window.activeTextEditor?.document === document) saveActive(document).catch(report);
}
