import { readFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { DiscardedFile } from '../../../jobs/discarded/record';
import type { Discarded } from '../../../jobs/discarded/store';
import type { Repositories } from '../../documents/repositories';
import { listFiles } from '../../platform/counts';
import { openDocumentAt, showFile, urisOf } from '../../platform/editors';
import { confirm, Refusal, refuseToolFailure, warn } from '../../platform/messages';
import { tell, tellWithUndo } from '../../platform/news';
import { rangeOfLines } from '../../platform/text';
import { writeOrRefuse } from '../../platform/writer';
import { type SafetyNet, undoButton } from './safetyNet';
import { focusDocument } from './saving';

export const uriOf = ({ path }: DiscardedFile): vscode.Uri => vscode.Uri.file(path);

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Puts back what the safety net has kept. */
export class Restorer {
  constructor(
    private readonly net: SafetyNet,
    private readonly repositories: Repositories,
  ) {}

  async restore(kept: Discarded): Promise<void> {
    const { title, root, files, stash, resolves } = kept.record;
    const repository = root === undefined ? undefined : await this.repositories.of(vscode.Uri.file(root));
    if (stash) {
      if (!repository?.storeStash) throw new Refusal(vscode.l10n.t('There is no git repository in {0}.', root ?? ''));
      await repository.storeStash(stash.id, stash.message).catch(refuseToolFailure);
      tell(vscode.l10n.t('The stash "{0}" is back in the list.', stash.message));
    }
    if (files.length === 0) return;

    // A conflict in such a file is that of a later step, so the file is not free to be replaced.
    const unresolved = resolves ? [] : ((await repository?.unresolved().catch(refuseToolFailure)) ?? []);
    const inPlace = await this.askAboutNewerWork(kept, new Set(unresolved.map(({ path }) => path)));
    // Restoring can be undone too.
    const risk = await this.net.atRisk({
      title: vscode.l10n.t('Undo: {0}', title),
      repository,
      uris: inPlace.map(uriOf),
      replacedBy: resolves ? 'choice' : undefined,
    });
    if (risk.withoutCopy.length > 0)
      await confirm(vscode.l10n.t('Replace newer work?'), risk.sentence, vscode.l10n.t('Replace'));
    const beside: vscode.Uri[] = [];
    const { undo } = await this.net.under(risk, async () => {
      for (const file of resolves ? inPlace : []) await kept.removeIfMade(file);
      for (const file of files) beside.push(...urisOf(await kept.putBack(file, inPlace.includes(file))));
      if (resolves) await repository?.markUnresolved?.(inPlace.map(({ path }) => path));
      for (const file of inPlace) await this.restoreEditor(kept, file);
    });
    if (repository) this.repositories.touch(repository);
    const sentences = [
      inPlace.length > 0 && vscode.l10n.t('Restored {0}.', listFiles(inPlace.map(uriOf))),
      beside.length > 0 && vscode.l10n.t('Written beside the originals: {0}.', listFiles(beside)),
    ];
    tellWithUndo(sentences.filter(Boolean).join(' '), risk.own.length > 0 ? undo : {});
  }

  /** After a crash, a file that a tool was to write may be one side alone, which would pass for resolved. */
  async putBackWhatWasCutShort(): Promise<void> {
    for (const kept of await this.net.store.list()) {
      const { runningIn, files } = kept.record;
      const isHere = files.some((file) => vscode.workspace.getWorkspaceFolder(uriOf(file)));
      if (runningIn === undefined || isAlive(runningIn) || !isHere) continue;
      const [restored, changed]: vscode.Uri[][] = [[], []];
      for (const file of files) {
        if (!file.saved || (await kept.isInPlace(file))) continue;
        if (await kept.hasNewerWork(file)) changed.push(uriOf(file));
        else await kept.putBack(file, true).then(() => restored.push(uriOf(file)));
      }
      delete kept.record.runningIn;
      await kept.save();
      if (restored.length > 0)
        warn(vscode.l10n.t('Regenerating was cut short, so {0} was put back.', listFiles(restored)));
      if (changed.length > 0)
        warn(
          vscode.l10n.t('Regenerating was cut short, so {0} may be incomplete.', listFiles(changed)),
          undoButton(kept),
        );
    }
  }

  /** Gives the files that go back to their own paths. The others are written beside what is there now. */
  private async askAboutNewerWork(kept: Discarded, unresolved: Set<string>): Promise<DiscardedFile[]> {
    const { files } = kept.record;
    const newer: DiscardedFile[] = [];
    for (const file of files) {
      const isInUse = openDocumentAt(uriOf(file))?.isDirty || unresolved.has(file.path);
      if (isInUse || (await kept.hasNewerWork(file).catch(refuseToolFailure))) newer.push(file);
    }
    if (newer.length === 0) return files;
    const both = vscode.l10n.t('Keep Both');
    const answer = await confirm(
      vscode.l10n.t('Replace newer work in {0}?', listFiles(newer.map(uriOf))),
      vscode.l10n.t('Keep Both writes the discarded text to a new file beside it.'),
      both,
      vscode.l10n.t('Replace'),
    );
    return answer === both ? files.filter((file) => !newer.includes(file)) : files;
  }

  /** Shows the file as it is on disk now, with the text that was unsaved as unsaved again. */
  private async restoreEditor(kept: Discarded, file: DiscardedFile): Promise<void> {
    const uri = uriOf(file);
    if (!file.unsaved && !openDocumentAt(uri)?.isDirty) return;
    const { document } = await showFile(uri);
    await focusDocument(document);
    await vscode.commands.executeCommand('workbench.action.files.revert');
    if (!file.unsaved) return;
    const text = await readFile(kept.copy(file.unsaved), 'utf8');
    await writeOrRefuse(document, [{ range: rangeOfLines(document, { start: 0, end: document.lineCount }), text }]);
  }
}
