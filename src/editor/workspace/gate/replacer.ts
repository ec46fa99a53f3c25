import { writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { scan } from '../../../markers/parse';
import { allOrNothing } from '../../../vcs/disk';
import type { JujutsuRepository } from '../../../vcs/jj/repository';
import type { Commit } from '../../../vcs/repository';
import type { Repositories } from '../../documents/repositories';
import type { VersionCache } from '../../documents/versionCache';
import { encodeWithoutLoss } from '../../platform/bytes';
import { openDocumentAt } from '../../platform/editors';
import { fileName, Refusal, refuseToolFailure } from '../../platform/messages';
import { openNotebookAt } from '../../platform/notebooks';
import { rangeOfLines } from '../../platform/text';
import { prepareToWrite, writeOrRefuse } from '../../platform/writer';
import type { FileInspector } from './inspector';
import { NotReady } from './notReady';
import { focusDocument, OWN_RELOAD_MS, saveAsShown, waitForReload } from './saving';
import { isRegenerating } from './toolRewriter';
import type { UserChoices } from './userChoices';

const { fs } = vscode.workspace;

function requireSaved(uri: vscode.Uri): void {
  if (openDocumentAt(uri)?.isDirty || openNotebookAt(uri)?.isDirty)
    throw new Refusal(vscode.l10n.t('{0} has unsaved changes. Save or revert it first.', fileName(uri)));
}

/** Replaces and deletes whole files, or has a tool do so. Nothing that the user wrote goes without a question. */
export class FileReplacer implements vscode.Disposable {
  /** The files that a tool is writing. */
  private readonly regenerating = new Set<string>();
  /** By path, the bytes of each file whose tool has not ended. */
  private readonly beforeTool = new Map<string, Uint8Array>();

  constructor(
    private readonly repositories: Repositories,
    private readonly versionCache: VersionCache,
    private readonly userChoices: UserChoices,
    private readonly inspector: FileInspector,
  ) {}

  /** A closing window stops the tools, and waits for nothing. A file left as one side would pass for resolved. */
  dispose(): void {
    for (const [path, bytes] of this.beforeTool) writeFileSync(path, bytes);
  }

  isRegenerating(uri: vscode.Uri): boolean {
    return isRegenerating(uri);
  }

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

  /**
   * Puts `start` in the file, if given, and has a tool write the file. If that fails or leaves markers, the file gets
   * its bytes back.
   */
  async rewriteByTool(
    document: vscode.TextDocument,
    start: string | undefined,
    tool: () => Promise<void>,
  ): Promise<void> {
    const { uri, encoding } = document;
    const name = fileName(uri);
    this.requireIdle(uri);
    requireSaved(uri);
    this.regenerating.add(uri.toString());
    const rewrite = async (): Promise<void> => {
      this.beforeTool.set(uri.fsPath, await fs.readFile(uri));
      if (start !== undefined) await this.create(uri, start, encoding);
      await tool();
      const text = await vscode.workspace.decode(await fs.readFile(uri), { encoding });
      const { conflicts, problems } = scan(text, this.versionCache.known(document));
      if (conflicts.length + problems.length > 0) throw new Refusal(vscode.l10n.t('The tool left conflict markers.'));
    };
    try {
      await allOrNothing([uri.fsPath], [() => rewrite().catch(refuseToolFailure)]);
      this.inspector.forget(uri);
      this.userChoices.noteWholeFile(uri);
    } catch (error) {
      if (!(error instanceof Refusal)) refuseToolFailure(error);
      throw new Refusal(vscode.l10n.t('{0} was not regenerated, and is as it was. {1}', name, error.message));
    } finally {
      this.beforeTool.delete(uri.fsPath);
      await waitForReload(document, OWN_RELOAD_MS).finally(() => this.regenerating.delete(uri.toString()));
    }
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

  requireIdle(uri: vscode.Uri): void {
    if (this.isRegenerating(uri)) throw new NotReady(uri, { kind: 'regenerating', line: 0, canOverrule: false });
  }
}
