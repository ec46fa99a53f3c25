import * as vscode from 'vscode';
import type { ObstacleKind } from '../../lock/readiness';
import type { Side } from '../../markers/conflict';
import type { SectionName } from '../../slides/content';
import type { Repository } from '../../vcs/repository';
import { countFiles, listFiles } from '../platform/counts';
import { showFile, urisOf } from '../platform/editors';
import { log, showLog } from '../platform/log';
import {
  mention,
  type Refusal,
  refuseToolFailure,
  report,
  warn,
  withoutIcons,
  type Actions,
} from '../platform/messages';
import { suggestStep, tell, working } from '../platform/news';
import type { CommandQueue } from '../platform/queue';
import { PREFIX } from '../platform/settings';
import { describeFile } from './conflictKinds';
import { hasMarkers, type ConflictedFiles, type FileInMerge } from './files';
import type { Gate, MarkOptions, MarkResult } from './gate/gate';
import { nameOfSide } from './gate/keepQuestion';
import { NotReady } from './gate/notReady';
import type { WholeFiles } from './gate/wholeFiles';
import { pickOfManySides } from './pickOfManySides';
import { pickSide } from './pickSide';
import type { SidePreview } from './sidePreview';

/** The files, and the side, that the user would rather have in their conflicts only. */
export interface ConflictsOnly {
  side: SectionName;
  uris: vscode.Uri[];
}

const SIDES = ['ours', 'theirs'] as const;

/** Takes files through the gate, and tells the user what came of it. It never commits. */
export class Marking {
  constructor(
    private readonly queue: CommandQueue,
    private readonly gate: Gate,
    private readonly wholeFiles: WholeFiles,
    private readonly files: ConflictedFiles,
    private readonly preview: SidePreview,
    private readonly showResolution: (uri: vscode.Uri) => Promise<void>,
  ) {}

  /** Marks the files that are ready, and says in one message why any others are not. */
  async mark(given: vscode.Uri[], overruled: ObstacleKind[] = [], properties?: Side): Promise<void> {
    const home = vscode.window.activeTextEditor?.document;
    const work = async (token: vscode.CancellationToken): Promise<void> => {
      await this.files.byRepository(given);
      await this.files.upToDate();
      const uris = this.withOtherNames(given);
      const { done, refused } = await this.gate.mark(uris, { overruled, properties, token });
      if (home && !home.isClosed && vscode.window.activeTextEditor?.document !== home) await showFile(home.uri);
      this.explain(refused, { overruled, properties });
      const lost = refused.map(({ refusal }) => refusal).filter((it) => it instanceof NotReady);
      // The review takes turns in the queue that this command holds.
      lost
        .find(({ obstacle }) => obstacle.kind === 'lostChange')
        ?.showFinding()
        .then(undefined, report);
      for (const [repository, saved] of done) {
        const left = repository ? await this.afterMarking(repository) : 0;
        if (left > 0) mention(vscode.l10n.t('Marked resolved. {0} to go.', countFiles(left)));
        if (!repository)
          tell(
            vscode.l10n.t('No repository is available to mark {0} resolved in. The text is saved.', listFiles(saved)),
          );
      }
    };
    await working(vscode.l10n.t('Saving and marking {0}', countFiles(given.length)), work, { cancellable: true });
  }

  /** Says which of the files are not ready, and why. Gives the others. */
  async readyAmong(uris: vscode.Uri[]): Promise<vscode.Uri[]> {
    const refusals = await this.gate.notReadyAmong(uris);
    this.explain(refusals.map((refusal) => ({ uri: refusal.uri, refusal })));
    return uris.filter((uri) => !refusals.some((refusal) => refusal.uri.toString() === uri.toString()));
  }

  /** Keeps one side's whole files. Without a side it asks for one. */
  async keepVersion(uris: vscode.Uri[], given?: Side): Promise<ConflictsOnly | undefined> {
    const files = await this.listed(uris);
    const [first] = files;
    if (given === undefined && files.length === 1 && first.reused) return this.decideOnReused(first);
    const side = given ?? (await (files.length === 1 ? this.pickSideOf(first) : this.pickSideOfMany(files.length)));
    if (side === undefined) return void (await this.mark(uris));
    if (!(await this.wholeFiles.keepSide(files, side)))
      return { side: nameOfSide(side), uris: files.filter(hasMarkers).map(({ uri }) => uri) };
    for (const repository of new Set(files.map((file) => file.repository))) await this.afterMarking(repository);

    // A name was chosen, and the content is still to be decided. That command takes its own turn in the queue.
    const path = files.length === 1 && typeof side === 'string' ? first.clash?.[side].path : undefined;
    const named = path === undefined ? undefined : this.files.at(vscode.Uri.file(path));
    if (named && hasMarkers(named)) void vscode.commands.executeCommand(`${PREFIX}.lock`, { uri: named.uri });
    else if (named?.kind === 'text') await showFile(named.uri);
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
    suggestStep(sentences.filter(Boolean).join(' '), {
      ...(marked && nextStep && repository.steps && button(vscode.l10n.t('Continue'), 'continueOperation')),
      ...(repository.mergedFiles && button(vscode.l10n.t('Review Merge'), 'reviewMerge')),
      [vscode.l10n.t('Open Source Control')]: () => vscode.commands.executeCommand('workbench.view.scm'),
    });
  }

  /** As the repositories list them now. */
  private async listed(uris: vscode.Uri[]): Promise<FileInMerge[]> {
    for (const repository of (await this.files.byRepository(uris)).keys())
      if (repository) await this.files.read(repository);
    const files = uris.map((uri) => this.files.requireNamed(uri));
    return [...new Map(files.map((file) => [file.uri.toString(), file])).values()];
  }

  /** A clash is marked under all its names, so all are checked. */
  private withOtherNames(uris: vscode.Uri[]): vscode.Uri[] {
    const all = uris.flatMap((uri) => {
      const file = this.files.named(uri);
      return file?.clash ? [file.uri, ...urisOf(file.clash.paths)] : uri;
    });
    return [...new Map(all.map((uri) => [uri.toString(), uri])).values()];
  }

  /** Undefined stands for "as it is". */
  private async pickSideOf(file: FileInMerge): Promise<Side | number | undefined> {
    const sides = (await file.repository.sidesOf?.(file.uri.fsPath).catch(refuseToolFailure)) ?? [];
    return sides.length > 2 ? pickOfManySides(this.queue, file.uri, sides) : pickSide(this.queue, this.preview, file);
  }

  private async pickSideOfMany(count: number): Promise<Side> {
    const items = SIDES.map((side) => ({ label: vscode.l10n.t('Keep {0}', side), side }));
    return (await this.queue.pick(items, { title: countFiles(count) })).side;
  }

  /** Shows the resolution that git's rerere has put into a file, and asks what to do with it. */
  private async decideOnReused(file: FileInMerge): Promise<undefined> {
    const { uri, repository } = file;
    await this.showResolution(uri);
    const keep = { label: vscode.l10n.t('Keep the resolution, and mark the file resolved') };
    const forget = { label: vscode.l10n.t('Forget the resolution, and bring the conflicts back') };
    const title = withoutIcons(`${vscode.workspace.asRelativePath(uri)}: ${describeFile(file)}`);
    if ((await this.queue.pick([keep, forget], { title, ignoreFocusOut: true })) === keep)
      return void (await this.mark([uri]));
    await this.wholeFiles.forgetResolution(file);
    await this.files.read(repository);
    await showFile(uri);
  }

  /** Names the next step if no file is left. Gives how many are. */
  private async afterMarking(repository: Repository): Promise<number> {
    await this.files.read(repository);
    const { length } = this.files.of(repository);
    if (length === 0) await this.sayReady(repository, true);
    return length;
  }

  /** The message has the first file's reason and buttons. The log has every reason. */
  private explain(refused: MarkResult['refused'], options: MarkOptions = {}): void {
    if (refused.length === 0) return;
    const [{ uri, refusal }] = refused;
    const reasons = new Set(refused.map((it) => it.refusal.message));
    const message = vscode.l10n.t('Not marked resolved: {0}', refusal.message);
    const actions = this.remedies(uri, refusal, options);
    if (reasons.size === 1) return warn(message, actions);
    for (const reason of [...reasons].slice(1)) log('warn', vscode.l10n.t('Not marked resolved: {0}', reason));
    warn(`${message} ${vscode.l10n.t('Also left out: {0}.', countFiles(refused.length - 1))}`, {
      ...actions,
      [vscode.l10n.t('Show Which and Why')]: showLog,
    });
  }

  private remedies(uri: vscode.Uri, refusal: Refusal, { overruled = [], properties }: MarkOptions): Actions {
    const markAgain = (kinds: ObstacleKind[], side?: Side) => () => this.queue.run(() => this.mark([uri], kinds, side));
    const file = this.files.named(uri);
    if (refusal instanceof NotReady) {
      const { kind, canOverrule } = refusal.obstacle;
      const anyway = { [vscode.l10n.t('Mark Resolved Anyway')]: markAgain([...overruled, kind], properties) };
      return { ...refusal.remedy, ...(canOverrule && anyway) };
    }
    if (file?.clash)
      return {
        [vscode.l10n.t('Keep One Side…')]: () => vscode.commands.executeCommand(`${PREFIX}.keepVersion`, { uri }),
      };
    if (!file?.properties || properties) return {};
    return {
      [vscode.l10n.t('Take Our Properties')]: markAgain(overruled, 'ours'),
      [vscode.l10n.t('Take Their Properties')]: markAgain(overruled, 'theirs'),
    };
  }
}
