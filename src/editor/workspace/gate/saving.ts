import * as vscode from 'vscode';
import { sameText } from '../../../markers/lines';
import { encodeWithoutLoss, hasFile, protectBytes } from '../../platform/bytes';
import { showFile } from '../../platform/editors';
import { fileName, Refusal } from '../../platform/messages';
import { waitUntil } from '../../platform/timing';
import { changedRefusal } from '../../platform/writer';

const { fs } = vscode.workspace;
/** How long VS Code is given to reload a document whose file has changed. */
const RELOAD_MS = 2000;
/** The same after a change that the gate has made itself, and which is therefore sure to arrive. */
export const OWN_RELOAD_MS = 10_000;

/** The tool stages the file on disk, so that has to be the text which was checked. */
export async function matchesDisk(document: vscode.TextDocument, text?: string): Promise<boolean> {
  const saved = await vscode.workspace.decode(await fs.readFile(document.uri), { encoding: document.encoding });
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

/** Only this command can leave out the formatters, and it saves the active editor. */
export async function saveActive(document: vscode.TextDocument | vscode.NotebookDocument): Promise<void> {
  await vscode.commands.executeCommand('workbench.action.files.saveWithoutFormatting');
  if (document.isDirty) throw new Refusal(vscode.l10n.t('{0} could not be saved.', fileName(document.uri)));
}

/** Saves the document as it is shown, without the trimming and formatting of VS Code's own saves. */
export async function saveAsShown(document: vscode.TextDocument): Promise<void> {
  if (!document.isDirty) return;
  await protectBytes(document);
  await encodeWithoutLoss(document.getText(), document.encoding, document.uri);
  await focusDocument(document);
  await saveActive(document);
}
