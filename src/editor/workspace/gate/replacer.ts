import * as vscode from 'vscode';
import type { JujutsuRepository } from '../../../vcs/jj/repository';
import type { Commit } from '../../../vcs/repository';
import type { Repositories } from '../../documents/repositories';
import { encodeWithoutLoss } from '../../platform/bytes';
import { openDocumentAt } from '../../platform/editors';
import { fileName, Refusal, refuseToolFailure } from '../../platform/messages';
import { openNotebookAt } from '../../platform/notebooks';
import { rangeOfLines } from '../../platform/text';
import { prepareToWrite, writeOrRefuse } from '../../platform/writer';
import type { FileInspector } from './inspector';
import { focusDocument, saveAsShown, waitForReload } from './saving';

const { fs } = vscode.workspace;

function requireSaved(uri: vscode.Uri): void {
  if (openDocumentAt(uri)?.isDirty || openNotebookAt(uri)?.isDirty)
    throw new Refusal(vscode.l10n.t('{0} has unsaved changes. Save or revert it first.', fileName(uri)));
}

/** Writes single files for the commands, or has jj do so. */
export class FileReplacer {
  constructor(
    private readonly repositories: Repositories,
    private readonly inspector: FileInspector,
  ) {}

  /** Has jj put another revision's files in place of the working ones, which it keeps in the revision that it leaves. */
  async startOn(repository: JujutsuRepository, revision: Commit): Promise<void> {
    const inside: vscode.TextDocument[] = [];
    for (const document of vscode.workspace.textDocuments) {
      if ((await this.repositories.of(document.uri)) === repository) inside.push(document);
    }
    for (const { uri } of inside) requireSaved(uri);
    await repository.startOn(revision).catch(refuseToolFailure);
    this.repositories.touch(repository);
    // A file that the revision lacks is not reloaded.
    await Promise.allSettled(inside.map((document) => waitForReload(document)));
  }

  /** jj writes the file, but it ends up as it was saved. */
  async restoreConflict(uri: vscode.Uri, repository: JujutsuRepository): Promise<boolean> {
    const restored = await repository.restoreConflict(uri.fsPath).catch(refuseToolFailure);
    if (restored) this.repositories.touch(repository);
    return restored;
  }

  /** Shows the document as its file is now. Unsaved edits are discarded, so the user must have agreed to that. */
  async reload(document: vscode.TextDocument): Promise<void> {
    await focusDocument(document);
    await vscode.commands.executeCommand('workbench.action.files.revert');
    this.inspector.forget(document.uri);
  }

  /** Writes a file that does not exist yet. */
  async create(uri: vscode.Uri, text: string, encoding: string): Promise<void> {
    await fs.writeFile(uri, await encodeWithoutLoss(text, encoding, uri));
  }

  /** Replaces a document's whole text in its editor, so that Undo brings it back, and saves it. */
  async replace(document: vscode.TextDocument, text: string): Promise<void> {
    await prepareToWrite(document);
    // Text that the save would refuse must not reach the document either.
    await encodeWithoutLoss(text, document.encoding, document.uri);
    await writeOrRefuse(document, [{ range: rangeOfLines(document, { start: 0, end: document.lineCount }), text }]);
    await saveAsShown(document);
  }
}
