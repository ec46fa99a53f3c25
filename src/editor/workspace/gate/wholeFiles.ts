import * as vscode from 'vscode';
import type { Side } from '../../../markers/conflict';
import { review } from '../../../review/review';
import type { Clash, Repository } from '../../../vcs/repository';
import type { SlideController } from '../../lock/controller';
import { encodeWithoutLoss } from '../../platform/bytes';
import { openDocumentAt, urisOf } from '../../platform/editors';
import { type Actions, confirm, fileName, refuseToolFailure } from '../../platform/messages';
import { tellWithUndo, working } from '../../platform/news';
import { pacer, waitUntil } from '../../platform/timing';
import { changedRefusal } from '../../platform/writer';
import { eachFile } from '../disk';
import type { ConflictedFiles, FileInMerge } from '../files';
import { type FileInspector, isRealLoss } from './inspector';
import { askBeforeKeeping, describeKept, type KeepCost, nameOfFiles, nameOfSide } from './keepQuestion';
import { NotReady } from './notReady';
import type { FileReplacer } from './replacer';
import type { Risk, SafetyNet } from './safetyNet';
import { matchesDisk, OWN_RELOAD_MS, saveAsShown, saveOnLeaving, waitForReload } from './saving';
import { isRegenerating } from './toolRewriter';

/** The files of one repository of which a side is to be kept. */
interface Choice extends Omit<KeepCost, 'risks'> {
  repository: Repository;
  risk: Risk;
  /** Their content stays, under one name or another. */
  moved: vscode.Uri[];
}

const pathsOf = (files: { uri: vscode.Uri }[]): string[] => files.map(({ uri }) => uri.fsPath);

function requireWanted(token: vscode.CancellationToken): void {
  if (token.isCancellationRequested) throw new vscode.CancellationError();
}

function requireIdle(files: { uri: vscode.Uri }[]): void {
  for (const { uri } of files)
    if (isRegenerating(uri)) throw new NotReady(uri, { kind: 'regenerating', line: 0, canOverrule: false });
}

/** One button for the steps of several repositories. */
function together(undos: Actions[]): Actions {
  const undoAll = async (title: string): Promise<void> => {
    for (const undo of undos) await undo[title]?.();
  };
  return Object.fromEntries(undos.flatMap(Object.keys).map((title) => [title, () => undoAll(title)]));
}

/** How many changes that merged cleanly are lost with one side's whole files. It opens no document. */
async function countLost(
  repository: Repository,
  files: FileInMerge[],
  side: Side,
  token: vscode.CancellationToken,
): Promise<number> {
  const paths = pathsOf(files.filter(({ kind }) => kind === 'text'));
  const pause = pacer();
  let count = 0;
  for (const [index, stored] of (paths.length > 0 ? await repository.versionsOf(paths) : []).entries()) {
    await pause();
    requireWanted(token);
    if (!stored) continue;
    // Lines compare alike in any encoding.
    const [base, ours, theirs] = [stored.base, stored.ours, stored.theirs].map((bytes) =>
      Buffer.from(bytes).toString('latin1'),
    );
    const versions = { base, ours, theirs };
    count += review(versions, versions[side], paths[index]).filter(isRealLoss).length;
  }
  return count;
}

/** Replaces whole conflicted files, any number at once, under the safety net. None gets a tab. */
export class WholeFiles {
  constructor(
    private readonly files: ConflictedFiles,
    private readonly controller: SlideController,
    private readonly inspector: FileInspector,
    private readonly replacer: FileReplacer,
    private readonly safetyNet: SafetyNet,
  ) {}

  /**
   * Replaces files with one side's, or deletes them, and marks them resolved. It asks before anything is lost. False,
   * with nothing changed, if the user wants that side in the conflicts only.
   */
  async keepSide(files: FileInMerge[], side: Side | number): Promise<boolean> {
    const title = vscode.l10n.t('Keep {0} of {1}', nameOfSide(side), nameOfFiles(files));
    const choices: Choice[] = [];
    const check = async (token: vscode.CancellationToken): Promise<void> => {
      for (const repository of new Set(files.map((file) => file.repository))) {
        const own = files.filter((file) => file.repository === repository);
        choices.push(await this.weigh(title, repository, own, side, token).catch(refuseToolFailure));
      }
      requireWanted(token);
    };
    await working(vscode.l10n.t('Checking {0}', nameOfFiles(files)), check, { cancellable: true });
    const cost: KeepCost = {
      files,
      deleted: choices.flatMap(({ deleted }) => deleted),
      cleanChanges: choices.reduce((sum, { cleanChanges }) => sum + cleanChanges, 0),
      risks: choices.map(({ risk }) => risk),
    };
    if ((await askBeforeKeeping(cost, side)) === 'conflicts only') return false;

    const undos: Actions[] = [];
    const carryOut = async (token: vscode.CancellationToken): Promise<void> => {
      for (const choice of choices) undos.push(await this.carryOut(choice, side, token));
    };
    await working(title, carryOut, { cancellable: true }).finally(() => {
      const kept = choices.slice(0, undos.length).flatMap((choice) => choice.files);
      if (kept.length > 0) tellWithUndo(describeKept(kept, side), together(undos));
    });
    return true;
  }

  /** Puts the conflicts back into a file that git's rerere has resolved, and has that resolution forgotten. */
  async forgetResolution({ uri, repository }: FileInMerge): Promise<void> {
    const name = fileName(uri);
    const title = vscode.l10n.t('Forget the resolution of {0}', name);
    const risk = await this.safetyNet.atRisk({ title, repository, uris: [uri], replacedBy: 'choice' });
    await confirm(
      `${title}?`,
      `${vscode.l10n.t('Its conflicts come back.')} ${risk.sentence}`,
      vscode.l10n.t('Forget'),
    );
    const undo = await this.replace(risk, async () => repository.forgetResolution?.(uri.fsPath));
    await waitForReload(await vscode.workspace.openTextDocument(uri));
    tellWithUndo(vscode.l10n.t('The resolution of {0} was forgotten.', name), undo);
  }

  /** Gives saved documents a new text on disk, since an edit would open a tab for each. Gives the Undo button. */
  async writeUnseen(title: string, texts: Map<vscode.TextDocument, string>): Promise<Actions> {
    const documents = new Map([...texts.keys()].map((document) => [document.uri, document]));
    const undos: Actions[] = [];
    for (const [repository, uris] of await this.files.byRepository([...documents.keys()])) {
      const own = [...texts].filter(([{ uri }]) => uris.includes(uri));
      const bytes = new Map<vscode.Uri, Uint8Array>();
      await eachFile(own, async ([document, text]) => {
        if (document.isDirty || !(await matchesDisk(document))) throw changedRefusal(document);
        bytes.set(document.uri, await encodeWithoutLoss(text, document.encoding, document.uri));
      });
      const risk = await this.safetyNet.atRisk({ title, repository, uris, replacedBy: 'choice' });
      const write = (): Promise<void> => eachFile([...bytes], async (file) => vscode.workspace.fs.writeFile(...file));
      undos.push((await this.safetyNet.under(risk, write)).undo);
    }
    await waitUntil(OWN_RELOAD_MS, () => [...texts].every(([it, text]) => it.isClosed || it.getText() === text));
    return together(undos);
  }

  private async weigh(
    title: string,
    repository: Repository,
    files: FileInMerge[],
    side: Side | number,
    token: vscode.CancellationToken,
  ): Promise<Choice> {
    const names = files.flatMap(({ uri, clash }) => clash?.paths ?? uri.fsPath);
    // A slide on show is not the user's text, even if auto-save has written it.
    const locked = this.controller.current?.document;
    if (locked && names.includes(locked.uri.fsPath)) {
      await this.controller.restore();
      await saveOnLeaving(locked, false);
    }
    requireIdle(files);
    for (const { clash } of files) if (clash && clash.ours.path !== clash.theirs.path) await this.saveToMove(clash);
    const effects = await repository.effectsOfKeeping(pathsOf(files), side);
    const [replaced, deleted, moved] = [effects.replaced, effects.deleted, effects.moved].map(urisOf);
    const [risk, cleanChanges] = await Promise.all([
      this.safetyNet.atRisk({ title, repository, uris: replaced, replacedBy: 'choice' }),
      typeof side === 'number' ? 0 : countLost(repository, files, side, token),
    ]);
    return { repository, files, deleted, moved, risk, cleanChanges };
  }

  /** What the user has done to a file goes with it to its name. A slide that was never accepted must not. */
  private async saveToMove({ ours, theirs }: Clash): Promise<void> {
    for (const uri of urisOf([ours.path, theirs.path])) {
      const line = await this.inspector.storedSlideIn(uri);
      if (line !== undefined) throw new NotReady(uri, { kind: 'storedSlide', line, canOverrule: false });
      const document = openDocumentAt(uri);
      if (document) await saveAsShown(document);
    }
  }

  private async carryOut(choice: Choice, side: Side | number, token: vscode.CancellationToken): Promise<Actions> {
    const { repository, files, risk, moved } = choice;
    // While the question was open, a file may have been resolved some other way.
    await this.files.read(repository);
    for (const { uri } of files) this.files.requireNamed(uri);
    requireIdle(files);
    return this.replace({ ...risk, uris: [...(risk.uris ?? []), ...moved] }, () => {
      requireWanted(token);
      return repository.keep(pathsOf(files), side);
    });
  }

  /** Unsaved edits go only once the step has worked. */
  private async replace(risk: Risk, step: () => Promise<void>): Promise<Actions> {
    const { undo } = await this.safetyNet.under(risk, step);
    for (const uri of risk.uris ?? []) this.inspector.forget(uri);
    const keys = new Set(risk.uris?.map(String));
    for (const document of vscode.workspace.textDocuments)
      if (document.isDirty && keys.has(document.uri.toString())) await this.replacer.reload(document);
    return undo;
  }
}
