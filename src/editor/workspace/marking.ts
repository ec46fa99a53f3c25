import * as vscode from 'vscode';
import type { ObstacleKind } from '../../lock/readiness';
import type { Side } from '../../markers/conflict';
import type { NamedSide, Repository } from '../../vcs/repository';
import type { Repositories } from '../documents/repositories';
import { countFiles } from '../platform/counts';
import { showFile } from '../platform/editors';
import { log, showLog } from '../platform/log';
import {
  fileName,
  inform,
  mention,
  Refusal,
  refuseToolFailure,
  report,
  warn,
  withoutIcons,
  type Actions,
} from '../platform/messages';
import { fileOf } from '../platform/notebooks';
import type { CommandQueue } from '../platform/queue';
import { PREFIX } from '../platform/settings';
import { withStatus } from '../platform/timing';
import { describeReused } from './conflictKinds';
import { hasMarkers, type ConflictedFile, type ConflictedFiles } from './files';
import type { FinishedFile, Gate } from './gate/gate';
import { NotReady } from './gate/notReady';
import type { FileReplacer } from './gate/replacer';
import { pickOfManySides } from './pickOfManySides';
import { pickSide } from './pickSide';
import type { SidePreview } from './sidePreview';

/** More notifications than this would push each other off the screen. */
const MOST_NOTIFICATIONS = 3;

/** Takes files through the gate, and tells the user what came of it. It never commits. */
export class Marking {
  constructor(
    private readonly repositories: Repositories,
    private readonly queue: CommandQueue,
    private readonly gate: Gate,
    private readonly replacer: FileReplacer,
    private readonly files: ConflictedFiles,
    private readonly preview: SidePreview,
    private readonly showResolution: (uri: vscode.Uri) => Promise<void>,
  ) {}

  /** Marks the files that are ready. Of each other it says why not, with a button to mark that one anyway. */
  async mark(uris: vscode.Uri[], overruled: ObstacleKind[] = []): Promise<void> {
    const home = vscode.window.activeTextEditor?.document;
    const marked = new Set<Repository>();
    const refusals: Refusal[] = [];
    const noteRefusal = (error: unknown): undefined => {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(error);
    };
    // The active file goes first: leaving it unsaved could have auto-save format it.
    const isHome = (uri: vscode.Uri): number => Number(!!home && uri.toString() === fileOf(home.uri).toString());
    const ordered = uris.toSorted((a, b) => isHome(b) - isHome(a));
    await withStatus(vscode.l10n.t('Saving and marking {0}', countFiles(uris.length)), async () => {
      // All are checked first: each marking changes the repository, after which versions have to be read again.
      const finished = new Map<vscode.Uri, FinishedFile>();
      for (const uri of ordered)
        await this.gate.saveFinished(uri, overruled).then((file) => finished.set(uri, file), noteRefusal);
      for (const [uri, file] of finished) {
        await file.mark().then((repository) => {
          if (repository) marked.add(repository);
          else inform(vscode.l10n.t('{0} is saved. No repository is available to mark it resolved in.', fileName(uri)));
        }, noteRefusal);
      }
    });
    if (home && !home.isClosed && vscode.window.activeTextEditor?.document !== home) await showFile(home.uri);
    this.explain(refusals, overruled);
    const lost = refusals.filter((it) => it instanceof NotReady).find(({ obstacle }) => obstacle.kind === 'lostChange');
    // The review takes turns in the queue that this command holds.
    lost?.showFinding().then(undefined, report);
    for (const repository of marked) await this.afterMarking(repository);
  }

  /** Says which of the files are not ready, and why. Gives the others. */
  async readyAmong(uris: vscode.Uri[]): Promise<vscode.Uri[]> {
    const refusals: NotReady[] = [];
    for (const uri of uris) {
      const notReady = await this.gate.whyNotReady(uri);
      if (notReady) refusals.push(notReady);
    }
    this.explain(refusals, []);
    return uris.filter((uri) => !refusals.some((refusal) => refusal.uri.toString() === uri.toString()));
  }

  /**
   * Keeps one side's whole files. Without a side it asks for one. Gives the files, and the side, if the user would
   * rather have it in their conflicts only.
   */
  async keepVersion(uris: vscode.Uri[], given?: Side): Promise<{ side: Side; uris: vscode.Uri[] } | undefined> {
    const owners = new Set(await Promise.all(uris.map((uri) => this.repositories.of(uri))));
    for (const owner of owners) if (owner) await this.files.read(owner);
    const files = uris.map((uri) => {
      const file = this.files.at(uri);
      if (!file?.repository) throw new Refusal(vscode.l10n.t('No repository lists {0} as unresolved.', fileName(uri)));
      return { ...file, repository: file.repository };
    });
    if (!given && files.length === 1 && (await this.askOwnQuestion(files[0]))) return undefined;
    const side =
      given ??
      (await (files.length === 1 ? pickSide(this.queue, this.preview, files[0]) : this.pickSideOf(files.length)));
    if (!side) await this.mark(uris);
    else if (!(await this.replacer.keepSide(files, side)))
      return { side, uris: files.filter(hasMarkers).map(({ uri }) => uri) };
    else for (const owner of new Set(files.map(({ repository }) => repository))) await this.afterMarking(owner);
    return undefined;
  }

  /** A window without a folder is a merge tool's: the tool waits for the tab to close, and marks the file itself. */
  async saveAndClose(uri: vscode.Uri): Promise<void> {
    await this.gate.saveFinished(uri);
    await showFile(uri);
    await vscode.commands.executeCommand('workbench.action.closeActiveEditor');
  }

  async sayReady(repository: Repository, marked: boolean): Promise<void> {
    const { nextStep } = await repository.operation().catch(refuseToolFailure);
    const sentences = [
      marked
        ? vscode.l10n.t('All conflicts are resolved.')
        : vscode.l10n.t('No conflicts are left. Save the files and mark them resolved.'),
      nextStep && vscode.l10n.t('The next step is: {0}', nextStep),
    ];
    const button = (title: string, command: string): Actions => ({
      [title]: () => vscode.commands.executeCommand(`${PREFIX}.${command}`, { repository: repository.root }),
    });
    inform(sentences.filter(Boolean).join(' '), {
      ...(marked && nextStep && repository.steps && button(vscode.l10n.t('Continue'), 'continueOperation')),
      ...(repository.mergedFiles && button(vscode.l10n.t('Review Merge'), 'reviewMerge')),
      [vscode.l10n.t('Open Source Control')]: () => vscode.commands.executeCommand('workbench.view.scm'),
    });
  }

  private async pickSideOf(count: number): Promise<Side> {
    const items = (['ours', 'theirs'] as const).map((side) => ({ label: vscode.l10n.t('Keep {0}', side), side }));
    return (await this.queue.pick(items, { title: countFiles(count) })).side;
  }

  /** For a file that is not a choice between two sides. False, having asked nothing, for any other. */
  private async askOwnQuestion({
    uri,
    repository,
    reused,
  }: ConflictedFile & { repository: Repository }): Promise<boolean> {
    const sides = (await repository.sidesOf?.(uri.fsPath).catch(refuseToolFailure)) ?? [];
    if (reused) await this.decideOnReused(uri, repository);
    else if (sides.length > 2) await this.decideAmongMany(uri, repository, sides);
    return reused || sides.length > 2;
  }

  private async decideAmongMany(uri: vscode.Uri, repository: Repository, sides: NamedSide[]): Promise<void> {
    const side = await pickOfManySides(this.queue, uri, sides);
    if (side === undefined) return this.mark([uri]);
    await this.replacer.keepOneOfMany(uri, repository, side, sides[side].exists);
    await this.afterMarking(repository);
  }

  /** Shows the resolution that git's rerere has put into a file, and asks what to do with it. */
  private async decideOnReused(uri: vscode.Uri, repository: Repository): Promise<void> {
    await this.showResolution(uri);
    const keep = { label: vscode.l10n.t('Keep the resolution, and mark the file resolved') };
    const forget = { label: vscode.l10n.t('Forget the resolution, and bring the conflicts back') };
    const title = withoutIcons(`${vscode.workspace.asRelativePath(uri)}: ${describeReused()}`);
    if ((await this.queue.pick([keep, forget], { title, ignoreFocusOut: true })) === keep) return this.mark([uri]);
    await this.replacer.forgetResolution(uri, repository);
    await this.files.read(repository);
    await showFile(uri);
  }

  private async afterMarking(repository: Repository): Promise<void> {
    await this.files.read(repository);
    const { length } = this.files.of(repository);
    if (length === 0) await this.sayReady(repository, true);
    else mention(vscode.l10n.t('Marked resolved. {0} to go.', countFiles(length)));
  }

  private explain(refusals: Refusal[], overruled: ObstacleKind[]): void {
    const alone = refusals.length > MOST_NOTIFICATIONS ? MOST_NOTIFICATIONS - 1 : refusals.length;
    for (const refusal of refusals.slice(0, alone)) {
      const actions = refusal instanceof NotReady ? refusal.remedy : {};
      if (refusal instanceof NotReady && refusal.obstacle.canOverrule) {
        const mark = (): Promise<void> => this.mark([refusal.uri], [...overruled, refusal.obstacle.kind]);
        actions[vscode.l10n.t('Mark Resolved Anyway')] = () => this.queue.run(mark);
      }
      warn(vscode.l10n.t('Not marked resolved: {0}', refusal.message), actions);
    }
    const rest = refusals.slice(alone);
    for (const { message } of rest) log('warn', message);
    if (rest.length === 0) return;
    warn(vscode.l10n.t('{0} more were not marked resolved.', rest.length), {
      [vscode.l10n.t('Show Which and Why')]: showLog,
    });
  }
}
