// Every save, every marking as resolved and every replacement of a whole file passes through here. ESLint holds to it.
import * as vscode from 'vscode';
import { findObstacle, type ObstacleKind } from '../../lock/readiness';
import type { Side } from '../../markers/conflict';
import { LINE_END, sameLines } from '../../markers/lines';
import { scan } from '../../markers/parse';
import { hasMixedLineEnds, restoreLineEnds } from '../../merge/lineEnds';
import { sideName } from '../../slides/content';
import { allOrNothing } from '../../vcs/disk';
import type { JujutsuRepository } from '../../vcs/jj/repository';
import type { Commit, Repository } from '../../vcs/repository';
import type { Repositories } from '../documents/repositories';
import type { VersionCache } from '../documents/versionCache';
import type { Recovery } from '../lock/recovery';
import { decodeWithoutLoss, encodeWithoutLoss, hasFile, protectBytes, stampOf } from '../platform/bytes';
import { openDocumentAt, showFile } from '../platform/editors';
import { confirm, fileName, Refusal, refuseToolFailure } from '../platform/messages';
import { cellDocuments, loadNotebook, openNotebookAt, showNotebook } from '../platform/notebooks';
import { rangeOfLines } from '../platform/text';
import { waitUntil } from '../platform/timing';
import { changedRefusal, prepareToWrite, writeOrRefuse } from '../platform/writer';
import type { ConflictedFile } from './files';
import type { FileInspector } from './inspector';
import { askBeforeKeeping, type Loss } from './keepQuestion';
import { NotReady } from './notReady';
import type { UserChoices } from './userChoices';

const { fs } = vscode.workspace;
/** How long VS Code is given to reload a document whose file has changed. */
const RELOAD_MS = 2000;
/** The same after a change that the gate has made itself, and which is therefore sure to arrive. */
const OWN_RELOAD_MS = 10_000;

/** A binary or deleted file has no document. */
async function openIfText(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  if (uri.scheme === 'file' && !openDocumentAt(uri)?.isDirty && (await stampOf(uri)) === undefined) return undefined;
  return vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
}

/** The tool stages the file on disk, so that has to be the text which was checked. */
async function matchesDisk(document: vscode.TextDocument): Promise<boolean> {
  const saved = await vscode.workspace.decode(await fs.readFile(document.uri), { encoding: document.encoding });
  return sameLines(saved.split(LINE_END), document.getText().split(LINE_END));
}

async function waitForReload(document: vscode.TextDocument, milliseconds = RELOAD_MS): Promise<void> {
  await waitUntil(milliseconds, () => !hasFile(document) || document.isDirty || matchesDisk(document));
}

/** Only this command can leave out the formatters, and it saves the active editor. */
async function saveActive(document: vscode.TextDocument | vscode.NotebookDocument): Promise<void> {
  await vscode.commands.executeCommand('workbench.action.files.saveWithoutFormatting');
  if (document.isDirty) throw new Refusal(vscode.l10n.t('{0} could not be saved.', fileName(document.uri)));
}

function requireSaved(uri: vscode.Uri): void {
  if (openDocumentAt(uri)?.isDirty || openNotebookAt(uri)?.isDirty)
    throw new Refusal(vscode.l10n.t('{0} has unsaved changes. Save or revert it first.', fileName(uri)));
}

export class Gate {
  /** The files that a tool is writing. */
  private readonly regenerating = new Set<string>();

  constructor(
    private readonly repositories: Repositories,
    private readonly versionCache: VersionCache,
    private readonly recovery: Recovery,
    private readonly userChoices: UserChoices,
    private readonly inspector: FileInspector,
  ) {}

  /** Why the file could not be marked resolved now. Undefined if it is ready. */
  async whyNotReady(uri: vscode.Uri, overruled: ObstacleKind[] = []): Promise<NotReady | undefined> {
    const text = await openIfText(uri);
    for (const document of text ? [...cellDocuments(await loadNotebook(uri)), text] : []) {
      const regenerating = this.regenerating.has(uri.toString()) ? 0 : undefined;
      const obstacle = findObstacle({ ...(await this.inspector.stateOf(document)), regenerating }, overruled);
      if (obstacle) return new NotReady(document.uri, obstacle);
    }
    return undefined;
  }

  /** Saves the document as it is shown, without the trimming and formatting of VS Code's own saves. */
  async save(document: vscode.TextDocument): Promise<void> {
    if (!document.isDirty) return;
    await protectBytes(document);
    await encodeWithoutLoss(document.getText(), document.encoding, document.uri);
    await vscode.window.showTextDocument(document, { viewColumn: (await showFile(document.uri)).viewColumn });
    if (vscode.window.activeTextEditor?.document !== document) throw changedRefusal(document);
    await saveActive(document);
  }

  /** Saves a file that is ready, with the line ends that the merge gave it. Throws `NotReady` for any other. */
  async saveFinished(uri: vscode.Uri, overruled: ObstacleKind[] = []): Promise<void> {
    const document = await openIfText(uri);
    if (!document) return;
    await this.saveCells(document, overruled);
    await waitForReload(document);
    const { version } = document;
    const notReady = await this.whyNotReady(uri, overruled);
    if (notReady) throw notReady;
    if (document.version !== version) throw changedRefusal(document);
    await this.save(document);
    if (!hasFile(document)) return;
    if (!(await matchesDisk(document)) || document.version !== version) throw changedRefusal(document);
    await this.restoreLineEnds(document);
  }

  /** Saves a file that is ready, and marks it resolved. Gives its repository; undefined if it has none. */
  async mark(uri: vscode.Uri, overruled: ObstacleKind[] = []): Promise<Repository | undefined> {
    await this.saveFinished(uri, overruled);
    const repository = await this.repositories.of(uri);
    await repository?.markResolved(uri.fsPath).catch(refuseToolFailure);
    this.forget(uri);
    return repository;
  }

  /**
   * Replaces whole files with one side's, or deletes them, and marks them resolved. It asks before anything is lost.
   * False, with nothing changed, if the user wants that side in the conflicts only.
   */
  async keepSide(files: (ConflictedFile & { repository: Repository })[], side: Side): Promise<boolean> {
    const losses: Loss[] = [];
    for (const file of files) {
      const { uri, repository, kind } = file;
      const edited = await repository.changedSinceMerge(uri.fsPath).catch(refuseToolFailure);
      const cleanChanges = kind === 'text' ? await this.inspector.countLostByKeeping(uri, side) : 0;
      losses.push({ file, edited, cleanChanges });
    }
    if ((await askBeforeKeeping(losses, side)) === 'conflicts only') return false;
    for (const { uri } of files) this.requireReplaceable(uri);
    for (const { uri, repository } of files) {
      await repository.keep(uri.fsPath, side).catch(refuseToolFailure);
      this.forget(uri);
    }
    return true;
  }

  /** The same for one file whose conflict has more than two sides. They count from 0. */
  async keepOneOfMany(uri: vscode.Uri, repository: Repository, side: number, exists: boolean): Promise<void> {
    const edited = await repository.changedSinceMerge(uri.fsPath).catch(refuseToolFailure);
    const lost = edited ? vscode.l10n.t('Any edits that were made since the merge are lost.') : '';
    const name = fileName(uri);
    if (exists)
      await confirm(vscode.l10n.t('Replace {0} with {1}?', name, sideName(side)), lost, vscode.l10n.t('Replace'));
    else await confirm(vscode.l10n.t('Delete {0}?', name), lost, vscode.l10n.t('Delete'));
    this.requireReplaceable(uri);
    await repository.keep(uri.fsPath, side).catch(refuseToolFailure);
    this.forget(uri);
  }

  /** Puts the conflicts back into a file that git's rerere has resolved, and has that resolution forgotten. */
  async forgetResolution(uri: vscode.Uri, repository: Repository): Promise<void> {
    requireSaved(uri);
    await confirm(
      vscode.l10n.t('Forget the resolution of {0}?', fileName(uri)),
      vscode.l10n.t('Its conflicts come back, and any edits that were made to it since the merge are lost.'),
      vscode.l10n.t('Forget'),
    );
    requireSaved(uri);
    await repository.forgetResolution?.(uri.fsPath).catch(refuseToolFailure);
    await waitForReload(await vscode.workspace.openTextDocument(uri));
    this.forget(uri);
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
    await vscode.window.showTextDocument(document, { viewColumn: (await showFile(document.uri)).viewColumn });
    if (vscode.window.activeTextEditor?.document !== document) throw changedRefusal(document);
    await vscode.commands.executeCommand('workbench.action.files.revert');
    this.forget(document.uri);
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
    this.requireReplaceable(uri);
    this.regenerating.add(uri.toString());
    const rewrite = async (): Promise<void> => {
      if (start !== undefined) await this.create(uri, start, encoding);
      await tool();
      const text = await vscode.workspace.decode(await fs.readFile(uri), { encoding });
      const { conflicts, problems } = scan(text, this.versionCache.known(document));
      if (conflicts.length + problems.length > 0) throw new Refusal(vscode.l10n.t('The tool left conflict markers.'));
    };
    try {
      await allOrNothing([uri.fsPath], [() => rewrite().catch(refuseToolFailure)]);
      this.forget(uri);
      this.userChoices.noteWholeFile(uri);
    } catch (error) {
      if (!(error instanceof Refusal)) refuseToolFailure(error);
      throw new Refusal(vscode.l10n.t('{0} was not regenerated, and is as it was. {1}', name, error.message));
    } finally {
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
    await encodeWithoutLoss(text, document.encoding, document.uri);
    await writeOrRefuse(document, [{ range: rangeOfLines(document, { start: 0, end: document.lineCount }), text }]);
    await this.save(document);
  }

  private requireReplaceable(uri: vscode.Uri): void {
    if (this.regenerating.has(uri.toString()))
      throw new NotReady(uri, { kind: 'regenerating', line: 0, canOverrule: false });
    requireSaved(uri);
  }

  /** Saves a notebook's cells if they are ready. Its JSON is checked afterwards, as any file is. */
  private async saveCells(json: vscode.TextDocument, overruled: ObstacleKind[]): Promise<void> {
    const notebook = openNotebookAt(json.uri);
    if (!notebook?.isDirty) return;
    const notReady = await this.whyNotReady(json.uri, overruled);
    if (notReady) throw notReady;
    await showNotebook(notebook);
    if (json.isDirty || vscode.window.activeNotebookEditor?.notebook !== notebook) throw changedRefusal(json);
    await saveActive(notebook);
    await waitForReload(json, OWN_RELOAD_MS);
  }

  private async restoreLineEnds(document: vscode.TextDocument): Promise<void> {
    const { uri, encoding } = document;
    const versions = this.versionCache.known(document)?.versions;
    if (!versions || !hasMixedLineEnds(versions.ours + versions.theirs)) return;
    // A file that is still mixed on disk has not been saved by VS Code, and is as its last writer meant it.
    const saved = await decodeWithoutLoss(await fs.readFile(uri), encoding);
    if (saved === undefined || hasMixedLineEnds(saved)) return;
    const restored = restoreLineEnds(versions, saved);
    if (restored !== saved) await fs.writeFile(uri, await vscode.workspace.encode(restored, { encoding }));
  }

  private forget(uri: vscode.Uri): void {
    this.recovery.forget(uri);
    this.userChoices.forget(uri);
  }
}
