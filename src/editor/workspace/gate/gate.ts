// Every save, marking as resolved and replacement of a whole file happens in this folder. ESLint holds to it.
import * as vscode from 'vscode';
import { findObstacle, type ObstacleKind } from '../../../lock/readiness';
import type { Side } from '../../../markers/conflict';
import { hasMixedLineEnds, restoreLineEnds } from '../../../merge/lineEnds';
import { FilesLeft } from '../../../vcs/manyFiles';
import type { Repository } from '../../../vcs/repository';
import type { VersionCache } from '../../documents/versionCache';
import { decodeWithoutLoss, hasFile } from '../../platform/bytes';
import { isToolFailure, Refusal, refuseToolFailure } from '../../platform/messages';
import { cellDocuments, fileOf, loadNotebook, openNotebookAt, showNotebook } from '../../platform/notebooks';
import { changedRefusal } from '../../platform/writer';
import { eachFile, openIfText, readInGroups } from '../disk';
import type { ConflictedFiles } from '../files';
import type { FileInspector, Merges } from './inspector';
import { NotReady } from './notReady';
import { inTurn, matchesDisk, OWN_RELOAD_MS, saveActive, saveAsShown, waitForReload } from './saving';
import { isRegenerating } from './toolRewriter';

const { fs } = vscode.workspace;

export interface MarkOptions {
  overruled?: ObstacleKind[];
  /** The side to take where a file's properties are in conflict too. */
  properties?: Side;
  /** Once it is cancelled, no further file is begun. */
  token?: vscode.CancellationToken;
}

export interface MarkResult {
  /** The files that were marked, by repository. Those that have none were only saved. */
  done: Map<Repository | undefined, vscode.Uri[]>;
  refused: { uri: vscode.Uri; refusal: Refusal }[];
}

/** Rejects if a file that was found ready has changed since. */
type Recheck = () => Promise<void>;

/** Saves and marks files, if they are ready. */
export class Gate {
  constructor(
    private readonly files: ConflictedFiles,
    private readonly versionCache: VersionCache,
    private readonly inspector: FileInspector,
  ) {}

  /** Why the file could not be marked resolved now. Undefined if it is ready. */
  async whyNotReady(uri: vscode.Uri, overruled: ObstacleKind[] = [], merges?: Merges): Promise<NotReady | undefined> {
    const text = await openIfText(uri);
    for (const document of text ? [...cellDocuments(await loadNotebook(uri)), text] : []) {
      const regenerating = isRegenerating(uri) ? 0 : undefined;
      const obstacle = findObstacle({ ...(await this.inspector.stateOf(document, merges)), regenerating }, overruled);
      if (obstacle) return new NotReady(document.uri, obstacle);
    }
    return undefined;
  }

  async notReadyAmong(uris: vscode.Uri[]): Promise<NotReady[]> {
    const merges: Merges = new Map();
    const found = new Map<vscode.Uri, NotReady | undefined>();
    for await (const group of readInGroups(this.versionCache, uris))
      await eachFile(group, async (uri) => void found.set(uri, await this.whyNotReady(uri, [], merges)));
    return uris.flatMap((uri) => found.get(uri) ?? []);
  }

  /** All are checked and saved first. Then each repository marks its own in one step. */
  async mark(uris: vscode.Uri[], { overruled = [], properties, token }: MarkOptions = {}): Promise<MarkResult> {
    const refusals = new Map<vscode.Uri, Refusal>();
    const refuse = (uri: vscode.Uri, error: unknown): void => {
      if (!(error instanceof Refusal)) throw error;
      refusals.set(uri, error);
    };
    const merges: Merges = new Map();
    const saved = new Map<vscode.Uri, Recheck>();
    const save = async (uri: vscode.Uri): Promise<void> => {
      if (token?.isCancellationRequested) return;
      await this.saveFinished(uri, overruled, merges).then(
        (recheck) => saved.set(uri, recheck),
        (error) => refuse(uri, error),
      );
    };
    // The active file goes first: leaving it unsaved could have auto-save format it.
    const active = vscode.window.activeTextEditor?.document.uri;
    const first = uris.find((uri) => active && uri.toString() === fileOf(active).toString());
    if (first) await save(first);
    const others = uris.filter((uri) => uri !== first);
    for await (const group of readInGroups(this.versionCache, others, token)) await eachFile(group, save);

    const done = await this.files.byRepository(uris.filter((uri) => saved.has(uri)));
    for (const [repository, own] of done) {
      const unrefused = (): vscode.Uri[] => own.filter((uri) => !refusals.has(uri));
      await eachFile(own, async (uri) =>
        saved
          .get(uri)?.()
          .catch((error) => refuse(uri, error)),
      );
      const paths = unrefused().map(({ fsPath }) => fsPath);
      await (paths.length > 0 ? repository : undefined)?.markResolved(paths, properties).catch((error: unknown) => {
        if (!(error instanceof FilesLeft) && !isToolFailure(error)) throw error;
        for (const uri of unrefused()) {
          const reason = error instanceof FilesLeft ? error.reasons.get(uri.fsPath) : error.message;
          if (reason !== undefined) refuse(uri, new Refusal(reason));
        }
      });
      for (const uri of unrefused()) this.inspector.forget(uri);
      if (unrefused().length > 0) done.set(repository, unrefused());
      else done.delete(repository);
    }
    const refused = uris.flatMap((uri) => {
      const refusal = refusals.get(uri);
      return refusal ? { uri, refusal } : [];
    });
    return { done, refused };
  }

  /** For a step that cannot go on unless all the files are marked. */
  async markOrRefuse(uris: vscode.Uri[], overruled: ObstacleKind[]): Promise<void> {
    for (const { refusal } of (await this.mark(uris, { overruled })).refused) throw refusal;
  }

  /** Saves a file that is ready, with the line ends that the merge gave it. Throws `NotReady` for any other. */
  async saveFinished(uri: vscode.Uri, overruled: ObstacleKind[] = [], merges?: Merges): Promise<Recheck> {
    const document = await openIfText(uri);
    if (!document) return () => Promise.resolve();
    await this.saveCells(document, overruled);
    await waitForReload(document);
    const [version, text] = [document.version, document.getText()];
    const notReady = await this.whyNotReady(uri, overruled, merges);
    if (notReady) throw notReady;
    if (document.version !== version) throw changedRefusal(document);
    await saveAsShown(document);
    if (!hasFile(document)) return () => Promise.resolve();
    const requireUnchanged = async (): Promise<void> => {
      const isOnDisk = await matchesDisk(document, text).catch(refuseToolFailure);
      if (!isOnDisk || document.isDirty) throw changedRefusal(document);
    };
    await this.restoreLineEnds(document, requireUnchanged);
    return requireUnchanged;
  }

  /** Saves a notebook's cells if they are ready. Its JSON is checked afterwards, as any file is. */
  private async saveCells(json: vscode.TextDocument, overruled: ObstacleKind[]): Promise<void> {
    const notebook = openNotebookAt(json.uri);
    if (!notebook?.isDirty) return;
    const notReady = await this.whyNotReady(json.uri, overruled);
    if (notReady) throw notReady;
    await inTurn(async () => {
      await showNotebook(notebook);
      if (json.isDirty || vscode.window.activeNotebookEditor?.notebook !== notebook) throw changedRefusal(json);
      await saveActive(notebook);
    });
    await waitForReload(json, OWN_RELOAD_MS);
  }

  private async restoreLineEnds(document: vscode.TextDocument, requireUnchanged: Recheck): Promise<void> {
    const { uri, encoding } = document;
    const versions = this.versionCache.known(document)?.versions;
    if (!versions || !hasMixedLineEnds(versions.ours + versions.theirs)) return;
    await requireUnchanged();
    // A file that is still mixed on disk has not been saved by VS Code, and is as its last writer meant it.
    const saved = await decodeWithoutLoss(await fs.readFile(uri), encoding);
    if (saved === undefined || hasMixedLineEnds(saved)) return;
    const restored = restoreLineEnds(versions, saved);
    if (restored !== saved) await fs.writeFile(uri, await vscode.workspace.encode(restored, { encoding }));
  }
}
