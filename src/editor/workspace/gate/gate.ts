// Every save, marking as resolved and replacement of a whole file happens in this folder. ESLint holds to it.
import * as vscode from 'vscode';
import { findObstacle, type ObstacleKind } from '../../../lock/readiness';
import { hasMixedLineEnds, restoreLineEnds } from '../../../merge/lineEnds';
import type { Repository } from '../../../vcs/repository';
import type { Repositories } from '../../documents/repositories';
import type { VersionCache } from '../../documents/versionCache';
import { decodeWithoutLoss, hasFile, stampOf } from '../../platform/bytes';
import { openDocumentAt, tryOpenAsText } from '../../platform/editors';
import { refuseToolFailure } from '../../platform/messages';
import { cellDocuments, loadNotebook, openNotebookAt, showNotebook } from '../../platform/notebooks';
import { changedRefusal } from '../../platform/writer';
import type { FileInspector } from './inspector';
import { NotReady } from './notReady';
import type { FileReplacer } from './replacer';
import { matchesDisk, OWN_RELOAD_MS, saveActive, saveAsShown, waitForReload } from './saving';

const { fs } = vscode.workspace;

/** A file that was found ready, and is saved. */
export interface FinishedFile {
  /** Marks it resolved, unless it has changed since. Gives its repository; undefined if it has none. */
  mark(): Promise<Repository | undefined>;
}

/** A binary or deleted file has no document. */
async function openIfText(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  if (uri.scheme === 'file' && !openDocumentAt(uri)?.isDirty && (await stampOf(uri)) === undefined) return undefined;
  return tryOpenAsText(uri);
}

/** Saves and marks a file, if it is ready. */
export class Gate {
  constructor(
    private readonly repositories: Repositories,
    private readonly versionCache: VersionCache,
    private readonly inspector: FileInspector,
    private readonly replacer: FileReplacer,
  ) {}

  /** Why the file could not be marked resolved now. Undefined if it is ready. */
  async whyNotReady(uri: vscode.Uri, overruled: ObstacleKind[] = []): Promise<NotReady | undefined> {
    const text = await openIfText(uri);
    for (const document of text ? [...cellDocuments(await loadNotebook(uri)), text] : []) {
      const regenerating = this.replacer.isRegenerating(uri) ? 0 : undefined;
      const obstacle = findObstacle({ ...(await this.inspector.stateOf(document)), regenerating }, overruled);
      if (obstacle) return new NotReady(document.uri, obstacle);
    }
    return undefined;
  }

  /** Saves a file that is ready, with the line ends that the merge gave it. Throws `NotReady` for any other. */
  async saveFinished(uri: vscode.Uri, overruled: ObstacleKind[] = []): Promise<FinishedFile> {
    const document = await openIfText(uri);
    if (!document) return { mark: () => this.mark(uri) };
    await this.saveCells(document, overruled);
    await waitForReload(document);
    const [version, text] = [document.version, document.getText()];
    const notReady = await this.whyNotReady(uri, overruled);
    if (notReady) throw notReady;
    if (document.version !== version) throw changedRefusal(document);
    await saveAsShown(document);
    if (!hasFile(document)) return { mark: () => this.mark(uri) };
    const requireUnchanged = async (): Promise<void> => {
      const isOnDisk = await matchesDisk(document, text).catch(refuseToolFailure);
      if (!isOnDisk || document.isDirty) throw changedRefusal(document);
    };
    await requireUnchanged();
    await this.restoreLineEnds(document);
    return { mark: () => requireUnchanged().then(() => this.mark(uri)) };
  }

  private async mark(uri: vscode.Uri): Promise<Repository | undefined> {
    const repository = await this.repositories.of(uri);
    await repository?.markResolved(uri.fsPath).catch(refuseToolFailure);
    this.inspector.forget(uri);
    return repository;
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
}
