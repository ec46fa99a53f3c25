import * as vscode from 'vscode';
import { sameText } from '../../markers/lines';
import type { Versions } from '../../merge/analysis';
import { isPlainMerge, versionsFromMarkers } from '../../merge/markedVersions';
import { InvalidNotebook, mergeNotebook, type MergedNotebook } from '../../formats/notebook/mergeNotebook';
import { cellsIn, conflictsAroundCells } from '../../formats/notebook/notebook';
import type { ActiveLock } from '../lock/activeLock';
import { holdKeys } from '../lock/keys';
import { countConflicts } from '../platform/counts';
import { allTabs, openAsText } from '../platform/editors';
import { confirm, fileName, Refusal, shorten, warn } from '../platform/messages';
import { tellWithUndo } from '../platform/news';
import { cellDocuments, isNotebookFile, loadNotebook, openNotebookAt, showNotebook } from '../platform/notebooks';
import { waitUntil } from '../platform/timing';
import { changedRefusal } from '../platform/writer';
import type { Risk } from '../workspace/gate/safetyNet';
import { whyJujutsuForbids } from './jujutsuMarkers';
import type { Parts } from './parts';

const RELOAD_MS = 10_000;

async function closeTabs(
  uri: vscode.Uri,
  kind: typeof vscode.TabInputText | typeof vscode.TabInputNotebook,
): Promise<void> {
  await vscode.window.tabGroups.close(
    allTabs().filter(({ input }) => input instanceof kind && input.uri.toString() === uri.toString()),
  );
}

function describe(name: string, { conflicts, clashes }: MergedNotebook): string {
  const summary =
    conflicts > 0
      ? vscode.l10n.t('{0} is merged by cell, with {1} left.', name, countConflicts(conflicts))
      : vscode.l10n.t('{0} is merged by cell, with no conflicts.', name);
  if (clashes.length === 0) return summary;
  const keys = clashes.map(({ cell, key }) =>
    cell === undefined ? key : vscode.l10n.t('{0} of cell {1}', key, cell + 1),
  );
  return `${summary} ${vscode.l10n.t('Ours was kept where both sides changed {0}.', shorten(keys.join(', '), 300))}`;
}

/** Merges notebooks by cell, on command or when the way through a merge comes to one. */
export class NotebookCommands {
  /** The notebooks that could not be merged or that the user keeps as text, so that each is brought up only once. */
  private readonly keptAsText = new WeakSet<vscode.TextDocument>();

  constructor(
    private readonly parts: Parts<
      'versionCache' | 'controller' | 'navigator' | 'files' | 'userChoices' | 'safetyNet' | 'replacer' | 'finisher'
    >,
  ) {}

  async mergeNotebook(uri: vscode.Uri): Promise<void> {
    if (!isNotebookFile(uri)) throw new Refusal(vscode.l10n.t('{0} is not a Jupyter notebook.', fileName(uri)));
    const document = await openAsText(uri);
    const notebook = await this.merge(document);
    if (notebook && !(await this.lockIn(notebook))) await this.parts.finisher.fileFinished(document, 'by command');
  }

  /** Opens the first of these files that has a conflict, and locks it. A notebook is merged by cell on the way. */
  async lockFirstOf(uris: vscode.Uri[]): Promise<ActiveLock | undefined> {
    for (const uri of uris) {
      const notebook = isNotebookFile(uri) ? await this.asCells(await openAsText(uri)) : undefined;
      const lock = await (notebook ? this.lockIn(notebook) : this.parts.navigator.lockFirstOf([uri]));
      if (lock) return lock;
    }
    return undefined;
  }

  /** Whether the document is a notebook's JSON in which the user has not chosen to work. */
  prefersCells(document: vscode.TextDocument): boolean {
    return isNotebookFile(document.uri) && !document.isDirty && !this.keptAsText.has(document);
  }

  private async asCells(document: vscode.TextDocument): Promise<vscode.NotebookDocument | undefined> {
    await holdKeys();
    if (!this.prefersCells(document)) return undefined;
    const text = document.getText();
    return cellsIn(text) && conflictsAroundCells(text).length === 0 ? loadNotebook(document.uri) : this.merge(document);
  }

  private async lockIn(notebook: vscode.NotebookDocument): Promise<ActiveLock | undefined> {
    await this.parts.controller.restore();
    await showNotebook(notebook);
    return this.parts.navigator.lockInFirstOf(cellDocuments(notebook), 1);
  }

  /** Undefined if the file stays text. */
  private async merge(document: vscode.TextDocument): Promise<vscode.NotebookDocument | undefined> {
    const { uri } = document;
    const name = fileName(uri);
    await this.parts.controller.restore();
    if (openNotebookAt(uri)?.isDirty)
      throw new Refusal(vscode.l10n.t('{0} has unsaved changes. Save or revert it first.', name));
    await this.parts.versionCache.prepareToResolve(document);
    const known = await this.parts.versionCache.wait(document);
    const { version } = document;
    const versions = known.versions ?? versionsFromMarkers(document.getText());
    if (!versions) throw new Refusal(vscode.l10n.t('{0} has no conflict between two sides.', name));
    const merged = this.mergeOrWarn(name, versions, known.operation?.names);
    const forbidden = merged?.conflicts ? await whyJujutsuForbids(document) : undefined;
    if (forbidden) warn(vscode.l10n.t('{0} stays text, because its cells would hold markers. {1}', name, forbidden));
    const risk = merged && !forbidden && (await this.agreeToReplace(document, versions, merged.text));
    if (!risk) {
      this.keptAsText.add(document);
      return undefined;
    }
    if (document.version !== version) throw changedRefusal(document);
    const { undo } = await this.parts.safetyNet.under(risk, () => this.parts.replacer.replace(document, merged.text));
    this.keptAsText.delete(document);
    this.parts.userChoices.noteWholeFile(uri);
    const notebook = await this.reopen(uri, merged.text);
    await this.parts.files.recount(uri);
    (merged.clashes.length > 0 ? warn : tellWithUndo)(describe(name, merged), undo);
    return notebook;
  }

  private mergeOrWarn(name: string, ...args: Parameters<typeof mergeNotebook>): MergedNotebook | undefined {
    try {
      return mergeNotebook(...args);
    } catch (error) {
      if (!(error instanceof InvalidNotebook)) throw error;
      const { version, message } = error;
      warn(vscode.l10n.t('{0} stays text, because it is not a valid notebook in {1}: {2}.', name, version, message));
      return undefined;
    }
  }

  /** Asks if the file holds work that was done by hand. Undefined if the user would rather keep that. */
  private async agreeToReplace(
    document: vscode.TextDocument,
    versions: Versions,
    merged: string,
  ): Promise<Risk | undefined> {
    const { uri } = document;
    const { repository, versions: stored } = this.parts.versionCache.known(document) ?? {};
    // Versions that were read from the markers hold all that work.
    const losesNothing = !stored || sameText(document.getText(), merged) || isPlainMerge(document.getText(), versions);
    const title = vscode.l10n.t('Merge {0} by cell', fileName(uri));
    const risk = await this.parts.safetyNet.atRisk({ title, repository, uris: losesNothing ? [] : [uri] });
    if (risk.own.length === 0) return risk;
    const again = vscode.l10n.t('Merge by Cell');
    const question = vscode.l10n.t('Merge {0} again, by cell?', fileName(uri));
    const detail = `${vscode.l10n.t('It has been edited since the merge.')} ${risk.sentence}`;
    return (await confirm(question, detail, again, vscode.l10n.t('Keep My Edits'))) === again ? risk : undefined;
  }

  /** Exchanges the file's text editor for the notebook editor. */
  private async reopen(uri: vscode.Uri, text: string): Promise<vscode.NotebookDocument> {
    // A tab that failed to show the markers does not try again.
    await closeTabs(uri, vscode.TabInputNotebook);
    const notebook = await loadNotebook(uri);
    // A notebook that was open before has its old cells until VS Code notices the new file.
    const sources = (cellsIn(text) ?? []).map(({ source }) => source).join('\0');
    const shown = (): string[] => cellDocuments(notebook).map((cell) => cell.getText());
    if (!notebook || !(await waitUntil(RELOAD_MS, () => sameText(shown().join('\0'), sources))))
      throw new Refusal(
        vscode.l10n.t('{0} is merged by cell, but the notebook editor did not open it.', fileName(uri)),
      );
    await showNotebook(notebook);
    await closeTabs(uri, vscode.TabInputText);
    return notebook;
  }
}
