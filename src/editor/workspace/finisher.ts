import * as vscode from 'vscode';
import type { Side } from '../../markers/conflict';
import type { Repository } from '../../vcs/repository';
import type { Repositories } from '../documents/repositories';
import type { SlideController } from '../lock/controller';
import { countFiles } from '../platform/counts';
import { DisposableOwner } from '../platform/disposableOwner';
import { fileName, inform, mention, Refusal, report } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { changeSetting, setting } from '../platform/settings';
import { hasMarkers, type ConflictedFile, type ConflictedFiles } from './files';
import type { Gate } from './gate';
import { keepSide } from './keepVersion';

/** How a file's last conflict went: with Enter, with `e`, or by any other command. */
export type Finish = 'by key' | 'to edit' | 'by command';

const isFinished = ({ kind, left, total }: ConflictedFile): boolean => kind === 'text' && left === 0 && total > 0;

/** Takes finished files on to "resolved" in their repository, and says when the merge is ready. It never commits. */
export class Finisher extends DisposableOwner {
  private offered: { text: string; repository: Repository } | undefined;
  private readonly offerChanged = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeOffer = this.offerChanged.event;

  constructor(
    private readonly repositories: Repositories,
    private readonly controller: SlideController,
    private readonly queue: CommandQueue,
    private readonly gate: Gate,
    private readonly files: ConflictedFiles,
  ) {
    super();
    const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
    this.own(
      // The offer holds Enter only until the user does anything else.
      vscode.window.onDidChangeTextEditorSelection(
        ({ kind }) => (kind === Keyboard || kind === Mouse) && this.withdrawOffer(),
      ),
      vscode.window.onDidChangeActiveTextEditor(() => this.withdrawOffer()),
      controller.onDidLock(() => this.withdrawOffer()),
      files.onDidChange(() => {
        const rest = this.offered && this.filesOf(this.offered.repository);
        if (rest && (rest.length === 0 || rest.some(hasMarkers))) this.withdrawOffer();
      }),
    );
  }

  /** What Enter would do, while it is on offer. */
  get offer(): string | undefined {
    return this.offered?.text;
  }

  withdrawOffer(): void {
    if (!this.offered) return;
    this.offered = undefined;
    this.offerChanged.fire();
  }

  /** For commands that should not wait for the repository. */
  noticeFinished(document: vscode.TextDocument, how: Finish): void {
    this.fileFinished(document, how).catch(report);
  }

  /** Offers to mark the file resolved, or does so, if it has no conflicts left. */
  async fileFinished(document: vscode.TextDocument, how: Finish): Promise<void> {
    const { uri } = document;
    if (this.controller.countLeft(document).total > 0) return;
    if (!vscode.workspace.workspaceFolders?.length && uri.scheme === 'file') return offerToClose(document);
    await this.files.upToDate();
    const repository = this.files.at(uri)?.repository;
    if (!repository) return mention(vscode.l10n.t('{0} has no conflicts left.', fileName(uri)));
    const mode = setting('markResolved');
    if (mode === 'always' && how !== 'to edit') await this.markResolved([uri]);
    const rest = this.filesOf(repository);
    const settled = mode === 'never' ? rest.every(isFinished) : rest.length === 0;
    if (how === 'by key' && !rest.some(hasMarkers) && !settled) this.offerRest(repository);
    else if (mode === 'never' && settled) await this.sayReady(repository, false);
    else if (mode !== 'never' && this.files.at(uri)) this.offerToMark(uri);
  }

  /** For `lock`, when no markers are left anywhere. */
  async finishRemainingFiles(): Promise<void> {
    const repository = this.files.all.find((file) => file.repository)?.repository;
    if (!repository) return inform(vscode.l10n.t('There are no conflicts to resolve.'));
    if (this.filesOf(repository).some(isFinished)) this.offerRest(repository);
    else await this.finishMerge();
  }

  /** Marks the finished files, then asks about each that has no markers. */
  async finishMerge(): Promise<void> {
    const only = this.offered?.repository;
    this.withdrawOffer();
    await this.files.refresh();
    const listed = this.files.all.filter(({ repository }) => repository && (!only || repository === only));
    if (listed.length === 0) throw new Refusal(vscode.l10n.t('No repository lists an unresolved file.'));
    const marks = !only || setting('markResolved') !== 'never';
    if (marks) await this.markResolved(listed.filter(isFinished).map(({ uri }) => uri));
    for (const file of listed.filter((it) => !hasMarkers(it) && !isFinished(it))) await this.keepVersion(file.uri);
    const open = listed.filter(hasMarkers).length;
    if (open > 0) inform(vscode.l10n.t('Conflicts remain in {0}.', countFiles(open)));
  }

  async markResolved(uris: vscode.Uri[]): Promise<void> {
    const marked = new Set<Repository>();
    for (const uri of uris) {
      const repository = await this.gate.saveAndMark(uri);
      if (repository) marked.add(repository);
      else inform(vscode.l10n.t('{0} is saved. No repository is available to mark it resolved in.', fileName(uri)));
    }
    for (const repository of marked) await this.afterMarking(repository);
  }

  async keepVersion(uri: vscode.Uri, side?: Side): Promise<void> {
    const owner = await this.repositories.of(uri);
    if (owner) await this.files.read(owner);
    const file = this.files.at(uri);
    if (!file?.repository) throw new Refusal(vscode.l10n.t('No repository lists {0} as unresolved.', fileName(uri)));
    if (await keepSide(this.queue, file, side)) await this.afterMarking(file.repository);
    else await this.markResolved([uri]);
  }

  private filesOf(repository: Repository): ConflictedFile[] {
    return this.files.all.filter((file) => file.repository === repository);
  }

  private async afterMarking(repository: Repository): Promise<void> {
    await this.files.read(repository);
    const { length } = this.filesOf(repository);
    if (length === 0) await this.sayReady(repository, true);
    else mention(vscode.l10n.t('Marked resolved. {0} to go.', countFiles(length)));
  }

  private async sayReady(repository: Repository, marked: boolean): Promise<void> {
    const { nextStep } = await repository.operation();
    const sentences = [
      marked
        ? vscode.l10n.t('All conflicts are resolved.')
        : vscode.l10n.t('No conflicts are left. Save the files and mark them resolved.'),
      nextStep && vscode.l10n.t('The next step is: {0}', nextStep),
    ];
    inform(sentences.filter(Boolean).join(' '), {
      [vscode.l10n.t('Open Source Control')]: () => vscode.commands.executeCommand('workbench.view.scm'),
    });
  }

  private offerToMark(uri: vscode.Uri): void {
    const mark = (): Promise<void> => this.queue.run(() => this.markResolved([uri]));
    inform(vscode.l10n.t('{0} has no conflicts left.', fileName(uri)), {
      [vscode.l10n.t('Save and Mark Resolved')]: mark,
      [vscode.l10n.t('Always')]: () => changeSetting('markResolved', 'always').then(mark),
      [vscode.l10n.t('Never')]: () => changeSetting('markResolved', 'never'),
    });
  }

  private offerRest(repository: Repository): void {
    const rest = this.filesOf(repository);
    const finished = setting('markResolved') === 'never' ? 0 : rest.filter(isFinished).length;
    const text =
      finished > 0
        ? vscode.l10n.t('Press Enter to save and mark {0} resolved', countFiles(finished))
        : vscode.l10n.t('Press Enter to settle the conflicts that have no markers');
    this.offered = { text, repository };
    this.offerChanged.fire();
    inform(vscode.l10n.t('No conflict markers are left. {0}.', text), {
      [vscode.l10n.t('Save and Mark Resolved')]: () => this.queue.run(() => this.finishMerge()),
    });
  }
}

/** A window without a folder is a merge tool's: the tool waits for the tab to close, and marks the file itself. */
function offerToClose(document: vscode.TextDocument): void {
  inform(vscode.l10n.t('{0} has no conflicts left.', fileName(document.uri)), {
    [vscode.l10n.t('Save and Close')]: async () => {
      await vscode.window.showTextDocument(document);
      if (!document.isDirty || (await document.save()))
        await vscode.commands.executeCommand('workbench.action.closeActiveEditor');
    },
  });
}
