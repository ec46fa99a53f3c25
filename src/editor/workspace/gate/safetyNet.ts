import { copyFileSync } from 'node:fs';
import { sep } from 'node:path';
import * as vscode from 'vscode';
import type { DroppedStash } from '../../../jobs/discarded/record';
import { type Discarded, DiscardStore, KEPT_DAYS } from '../../../jobs/discarded/store';
import { type FileAtRisk, MAX_COPY_BYTES, thoseThatFit, workAtRisk } from '../../../jobs/discarded/workAtRisk';
import type { Repository } from '../../../vcs/repository';
import type { Repositories } from '../../documents/repositories';
import { listFiles } from '../../platform/counts';
import { urisOf } from '../../platform/editors';
import { type Actions, fileName, Refusal, refuseToolFailure } from '../../platform/messages';
import { PREFIX } from '../../platform/settings';
import { matchesDisk } from './saving';

/** What a step is about to discard. */
export interface Discard {
  /** As the user will find it in the list of Restore Discarded Work, such as "Abort the rebase". */
  title: string;
  repository?: Repository;
  /** Files and folders, tracked or not. By default every tracked file. */
  uris?: vscode.Uri[];
  /**
   * For a step that replaces unresolved files, which Undo then gives back as they were, markers and all. A `choice`
   * marks them resolved. While a `tool` writes them, they are put back if the window closes.
   */
  replacedBy?: 'choice' | 'tool';
  stash?: DroppedStash;
}

export interface Risk extends Discard {
  /** The files with text that exists nowhere else. */
  own: string[];
  /** Those of them that are past the size limit. */
  withoutCopy: string[];
  /** For the question. */
  sentence: string;
}

function describeRisk(own: string[], withoutCopy: string[]): string {
  const list = (paths: string[]): string => listFiles(urisOf(paths));
  if (own.length === 0) return vscode.l10n.t('You have no uncommitted edits here, so nothing of yours is lost.');
  const copy =
    withoutCopy.length === 0
      ? vscode.l10n.t('A copy is kept for {0} days.', KEPT_DAYS)
      : vscode.l10n.t(
          'No copy is kept of {0}: the limit is {1} MB in all.',
          list(withoutCopy),
          MAX_COPY_BYTES / 2 ** 20,
        );
  return `${vscode.l10n.t('This discards text that no commit holds, in {0}.', list(own))} ${copy}`;
}

export function undoButton({ folder }: Discarded): Actions {
  return {
    [vscode.l10n.t('Undo')]: () => vscode.commands.executeCommand(`${PREFIX}.restoreDiscarded`, { copy: folder }),
  };
}

/** Every step that discards something asks this what would be lost, and then runs `under` it. */
export class SafetyNet implements vscode.Disposable {
  readonly store: DiscardStore;
  private readonly whileToolRuns = new Set<Discarded>();

  constructor(
    folder: string,
    private readonly repositories: Repositories,
  ) {
    this.store = new DiscardStore(folder);
  }

  /** A closing window stops the tools, and waits for nothing. A file left as one side would pass for resolved. */
  dispose(): void {
    for (const kept of this.whileToolRuns)
      for (const { path, saved } of kept.record.files) if (saved) copyFileSync(kept.copy(saved), path);
  }

  /** Changes nothing. */
  async atRisk(discard: Discard): Promise<Risk> {
    return { ...discard, ...(await this.assess(discard)).risk };
  }

  /**
   * Keeps a copy of the files as they are now, which may be later than the question, and runs the step. If no copy can
   * be kept, the step does not run. `undo` is the button for the message afterwards, if there is something to undo.
   */
  async under<T>(agreed: Risk, step: (kept?: Discarded) => Promise<T>): Promise<{ result: T; undo: Actions }> {
    const { title, repository, replacedBy, stash } = agreed;
    const { risk, copied } = await this.assess(agreed);
    if (risk.withoutCopy.some((path) => !agreed.withoutCopy.includes(path)))
      throw new Refusal(vscode.l10n.t('Nothing was done, because files changed meanwhile. {0}', risk.sentence));
    const runningIn = replacedBy === 'tool' ? process.pid : undefined;
    const about = { title, root: repository?.root, stash, resolves: replacedBy !== undefined, runningIn };
    const { result, kept } = await this.store
      .around(about, copied, (kept) => {
        if (!kept || replacedBy !== 'tool') return step(kept);
        this.whileToolRuns.add(kept);
        return step(kept).finally(() => this.whileToolRuns.delete(kept));
      })
      .catch(refuseToolFailure);
    return { result, undo: kept ? undoButton(kept) : {} };
  }

  private async assess(discard: Discard): Promise<{ risk: Omit<Risk, keyof Discard>; copied: FileAtRisk[] }> {
    const files = await workAtRisk({
      repository: discard.repository,
      paths: discard.uris?.map(({ fsPath }) => fsPath),
      wholeFiles: discard.replacedBy !== undefined,
      unsaved: await this.unsavedTexts(discard),
    }).catch(refuseToolFailure);
    const copied = new Set(thoseThatFit(files));
    const own = files.filter(({ isOwn }) => isOwn);
    const [all, withoutCopy] = [own, own.filter((file) => !copied.has(file))].map((some) =>
      some.map(({ path }) => path),
    );
    return { risk: { own: all, withoutCopy, sentence: describeRisk(all, withoutCopy) }, copied: [...copied] };
  }

  private async unsavedTexts({ repository, uris }: Discard): Promise<Map<string, string>> {
    const isInScope = async (uri: vscode.Uri): Promise<boolean> =>
      uri.scheme === 'file' &&
      (uris?.some(({ fsPath }) => (uri.fsPath + sep).startsWith(fsPath + sep)) ??
        (await this.repositories.of(uri)) === repository);
    // VS Code gives no way to read an unsaved notebook as its file would be.
    for (const { uri, isDirty } of vscode.workspace.notebookDocuments) {
      if (isDirty && (await isInScope(uri)))
        throw new Refusal(vscode.l10n.t('{0} has unsaved changes. Save or revert it first.', fileName(uri)));
    }
    const texts = new Map<string, string>();
    for (const document of vscode.workspace.textDocuments) {
      if (!document.isDirty || !(await isInScope(document.uri))) continue;
      if (!(await matchesDisk(document).catch(() => false))) texts.set(document.uri.fsPath, document.getText());
    }
    return texts;
  }
}
