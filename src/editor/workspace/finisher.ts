import * as vscode from 'vscode';
import { wasSeen } from '../../lock/state';
import type { Repository } from '../../vcs/repository';
import type { SlideController } from '../lock/controller';
import { holdKeys } from '../lock/keys';
import { countFiles } from '../platform/counts';
import { DisposableOwner } from '../platform/disposableOwner';
import { fileName, mention, Refusal, report } from '../platform/messages';
import { dropNews, runningStep, suggestStep, tell, withdrawSuggestion, working } from '../platform/news';
import { fileOf } from '../platform/notebooks';
import type { CommandQueue } from '../platform/queue';
import { changeSetting, PREFIX, setting } from '../platform/settings';
import { awaitsRegeneration, hasMarkers, type ConflictedFile, type ConflictedFiles } from './files';
import type { Marking } from './marking';
import type { Operations } from './operations';

/** How a file's last conflict went: with Enter, with `e`, or by any other command. */
export type Finish = 'by key' | 'to edit' | 'by command';

/** Its conflicts are resolved, and it only remains to mark it. */
export const isFinished = ({ reused, left, total }: ConflictedFile): boolean => !reused && left === 0 && total > 0;

/** It has no markers to go through, so the user picks a version of the whole file. */
export const awaitsChoice = (file: ConflictedFile): boolean =>
  !hasMarkers(file) && !isFinished(file) && !awaitsRegeneration(file);

/** The notebook in front, and the cell that is selected in it. */
function placeInNotebook(): string | undefined {
  const editor = vscode.window.activeNotebookEditor;
  return editor && `${editor.notebook.uri.toString()} ${editor.selections.at(0)?.start ?? 0}`;
}

/** Notices when a file or a whole merge has no conflicts left, and offers the next step. */
export class Finisher extends DisposableOwner {
  private offered: { text: string; repository: Repository; at: number; inNotebook?: string } | undefined;
  private wasMerging = false;
  /** The files, each with whether it has conflicts left, and how many operations are paused. */
  private progress = { files: '', paused: 0 };
  private readonly offerChanged = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeOffer = this.offerChanged.event;

  constructor(
    private readonly controller: SlideController,
    private readonly queue: CommandQueue,
    private readonly files: ConflictedFiles,
    private readonly marking: Marking,
    operations: Operations,
  ) {
    super();
    const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
    // A notebook that has only just opened goes on sending events, though the user has done nothing.
    const noticeMove = (): void => {
      if (placeInNotebook() !== this.offered?.inNotebook) this.withdrawOffer();
    };
    this.own(
      // Enter goes back to the editor as soon as the user does anything else.
      vscode.window.onDidChangeTextEditorSelection(
        ({ kind }) => (kind === Keyboard || kind === Mouse) && this.withdrawOffer(),
      ),
      vscode.window.onDidChangeActiveTextEditor(() => (this.offered?.inNotebook ? noticeMove() : this.withdrawOffer())),
      vscode.window.onDidChangeActiveNotebookEditor(noticeMove),
      vscode.window.onDidChangeNotebookEditorSelection(noticeMove),
      controller.onDidLock(() => {
        this.withdrawOffer();
        withdrawSuggestion();
      }),
      controller.onDidUnlock(({ how }) => how === 'accepted' && dropNews(({ undoes }) => !undoes)),
      files.onDidChange(() => this.followFiles()),
      operations.onDidChange(() => {
        if (operations.all.length < this.progress.paused) withdrawSuggestion();
        this.progress.paused = operations.all.length;
      }),
    );
  }

  /** What Enter would do, while it is on offer. */
  get offer(): string | undefined {
    return this.offered?.text;
  }

  /** Does what is on offer. For Space, which gives `pressedAt`, only once the offer has been on screen for a moment. */
  async takeOffer(pressedAt = Infinity): Promise<void> {
    if (!this.offered || !wasSeen(this.offered.at, pressedAt)) return;
    // A key that is held down must not be typed into the finished file.
    void holdKeys();
    await this.finishMerge();
  }

  withdrawOffer(): void {
    if (!this.offered) return;
    this.offered = undefined;
    this.offerChanged.fire();
  }

  /** `fileFinished` in the background, for commands that should not wait for the repository. */
  noticeFinished(document: vscode.TextDocument, how: Finish): void {
    this.fileFinished(document, how).catch(report);
  }

  /** Offers to mark the file resolved, or does so, if it has no conflicts left. */
  async fileFinished(document: vscode.TextDocument, how: Finish): Promise<void> {
    const uri = fileOf(document.uri);
    if (this.controller.countLeft(document).total > 0) return;
    if (!vscode.workspace.workspaceFolders?.length && uri.scheme === 'file') return this.offerToClose(uri);
    await this.files.upToDate();
    const repository = this.files.at(uri)?.repository;
    if (!repository) return mention(vscode.l10n.t('{0} has no conflicts left.', fileName(uri)));
    const mode = setting('markResolved');
    if (mode === 'always' && how !== 'to edit') await this.marking.mark([uri]);
    const rest = this.files.of(repository);
    const nothingLeft = mode === 'never' ? rest.every(isFinished) : rest.length === 0;
    if (how === 'by key' && !rest.some(hasMarkers) && !nothingLeft)
      this.offerRest(repository, rest.filter(isFinished).length);
    else if (mode === 'never' && nothingLeft) await this.marking.sayReady(repository, false);
    // The next file's lock follows, and a notification would cover its slides.
    else if (how === 'by key' && setting('continueToNextFile') && rest.some(hasMarkers))
      mention(vscode.l10n.t('{0} has no conflicts left.', fileName(uri)));
    else if (mode !== 'never' && this.files.at(uri)) this.offerToMark(uri);
  }

  /** For `lock` in a file without markers, which may have lost them to the merge editor. */
  async explainIfNotReady(uri: vscode.Uri): Promise<void> {
    const file = this.files.at(uri);
    if (file?.repository && isFinished(file)) await this.marking.readyAmong([uri]);
  }

  /** For `lock`, when no markers are left anywhere. */
  async finishRemainingFiles(): Promise<void> {
    const repository = this.files.all.find((file) => file.repository)?.repository;
    if (!repository) return mention(vscode.l10n.t('There are no conflicts to resolve.'));
    const finished = this.files.of(repository).filter(isFinished);
    if (finished.length === 0) return this.finishMerge();
    const ready = await this.marking.readyAmong(finished.map(({ uri }) => uri));
    if (ready.length > 0 || finished.length < this.files.of(repository).length)
      this.offerRest(repository, ready.length);
  }

  /** Marks the finished files, then asks about each that has no markers, and last about a generated one. */
  async finishMerge(): Promise<void> {
    const only = this.offered?.repository;
    this.withdrawOffer();
    await working(vscode.l10n.t('Reading the repository'), () => this.files.refresh());
    const isMeant = ({ repository }: ConflictedFile): boolean => !!repository && (!only || repository === only);
    const listed = this.files.all.filter(isMeant);
    if (listed.length === 0) throw new Refusal(vscode.l10n.t('No repository lists an unresolved file.'));
    const marks = !only || setting('markResolved') !== 'never';
    if (marks) await this.marking.mark(listed.filter(isFinished).map(({ uri }) => uri));
    for (const file of listed.filter(awaitsChoice)) await this.marking.keepVersion([file.uri]);
    // Choosing a file's name can leave it with markers.
    const open = this.files.all.filter((file) => isMeant(file) && hasMarkers(file)).length;
    if (open > 0) return mention(vscode.l10n.t('Conflicts remain in {0}.', countFiles(open)));
    const uri = listed.find(awaitsRegeneration)?.uri;
    // That command takes its own turn in the queue, after this one.
    if (uri) void vscode.commands.executeCommand(`${PREFIX}.regenerate`, { uri });
  }

  /** Takes back whatever was said of a state that the merge has left. */
  private followFiles(): void {
    const rest = this.offered && this.files.of(this.offered.repository);
    if (rest && (rest.length === 0 || rest.some(hasMarkers))) this.withdrawOffer();
    const files = this.files.all.map(({ uri, left }) => `${uri.toString()} ${left > 0}`).join();
    if (files !== this.progress.files) withdrawSuggestion();
    this.progress.files = files;
    const isNewMerge = this.files.merging && !this.wasMerging && !runningStep();
    if (isNewMerge) dropNews(() => true);
    this.wasMerging = this.files.merging;
  }

  private offerToMark(uri: vscode.Uri): void {
    const mark = (): Promise<void> => this.queue.run(() => this.marking.mark([uri]));
    suggestStep(vscode.l10n.t('{0} has no conflicts left.', fileName(uri)), {
      [vscode.l10n.t('Save and Mark Resolved')]: mark,
      [vscode.l10n.t('Always')]: () => changeSetting('markResolved', 'always').then(mark),
      [vscode.l10n.t('Never')]: () => changeSetting('markResolved', 'never'),
    });
  }

  private offerRest(repository: Repository, ready: number): void {
    const finished = setting('markResolved') === 'never' ? 0 : ready;
    const generated = this.files.of(repository).find(awaitsRegeneration)?.uri;
    const text =
      finished > 0
        ? vscode.l10n.t('Press Enter to save and mark {0} resolved', countFiles(finished))
        : generated
          ? vscode.l10n.t('Press Enter to go on to {0}', fileName(generated))
          : vscode.l10n.t('Press Enter to decide the conflicts that have no markers');
    this.offered = { text, repository, at: performance.now(), inNotebook: placeInNotebook() };
    this.offerChanged.fire();
    // This names no key, since Enter goes back to the editor at the user's next move.
    const news = generated
      ? vscode.l10n.t('{0} comes last, and can be regenerated.', fileName(generated))
      : vscode.l10n.t('No conflict markers are left.');
    const title = finished > 0 ? vscode.l10n.t('Save and Mark {0}', countFiles(finished)) : vscode.l10n.t('Go On');
    suggestStep(news, { [title]: () => this.queue.run(() => this.finishMerge()) });
  }

  private offerToClose(uri: vscode.Uri): void {
    tell(vscode.l10n.t('{0} has no conflicts left.', fileName(uri)), {
      [vscode.l10n.t('Save and Close')]: () =>
        this.queue.run(() => this.marking.saveAndClose(uri)).then(() => dropNews(() => true)),
    });
  }
}
