import * as vscode from 'vscode';
import type { Operation, Repository, Step, Steps } from '../../vcs/repository';
import { confirm, inform, mention, Refusal, refuseToolFailure, warn, withoutIcons } from '../platform/messages';
import { isNotebookFile } from '../platform/notebooks';
import { PREFIX } from '../platform/settings';
import { runTask } from '../platform/tasks';
import { pacer } from '../platform/timing';
import { describeStop, operationName } from '../views/operationStatus';
import { reviewMerge, type FileReview } from '../workspace/mergeReview';
import type { Args } from './arguments';
import type { RepositoryPicker } from './repositoryPicker';
import type { Parts } from './parts';

const MOST_NAMED = 3;

function listFiles(files: readonly { uri: vscode.Uri }[]): string {
  const names = files.slice(0, MOST_NAMED).map(({ uri }) => vscode.workspace.asRelativePath(uri));
  const rest = files.length - names.length;
  return rest > 0 ? vscode.l10n.t('{0} and {1} more', names.join(', '), rest) : names.join(', ');
}

function noSuchStep(name: keyof Steps): Refusal {
  const messages = {
    continue: vscode.l10n.t('There is nothing to continue.'),
    skip: vscode.l10n.t('There is no commit that can be skipped.'),
    abort: vscode.l10n.t('There is nothing that can be aborted.'),
  };
  return new Refusal(messages[name]);
}

/** Continue, Skip and Abort. Nothing else in the extension commits. */
export class OperationCommands {
  private readonly running = new Set<Repository>();

  constructor(
    private readonly parts: Parts<
      | 'repositories'
      | 'versionCache'
      | 'controller'
      | 'navigator'
      | 'queue'
      | 'files'
      | 'gate'
      | 'replacer'
      | 'operations'
    >,
    private readonly picker: RepositoryPicker,
  ) {}

  async take(name: keyof Steps, args: Args): Promise<void> {
    const repository = await this.picker.pick(args);
    // The second of two clicks would otherwise act on the next commit.
    if (this.running.has(repository)) throw new Refusal(vscode.l10n.t('A step is still running. See the terminal.'));
    this.running.add(repository);
    try {
      const [operation] = await Promise.all([
        repository.operation().catch(refuseToolFailure),
        this.parts.files.read(repository),
      ]);
      if (name === 'continue') await this.requireFinished(repository, operation);
      else await this.giveUp(name, repository, operation);
      const step = await this.stepOf(repository, name);
      const title = vscode.l10n.t(`${name} {0}`, operationName(operation));
      const code = await runTask(title, { ...step, cwd: repository.root });
      this.running.delete(repository);
      await this.afterStep(name, repository, operation, step, code);
    } finally {
      this.running.delete(repository);
    }
  }

  /** The menu behind the status bar's "commit 3 of 10". */
  async pickStep(args: Args): Promise<void> {
    const repository = await this.picker.pick(args);
    const steps = await repository.steps?.().catch(refuseToolFailure);
    const items = [
      { label: vscode.l10n.t('Review Merge'), command: 'reviewMerge', offered: repository.mergedFiles !== undefined },
      { label: vscode.l10n.t('Continue'), command: 'continueOperation', offered: steps?.continue },
      { label: vscode.l10n.t('Skip This Commit…'), command: 'skipCommit', offered: steps?.skip },
      { label: vscode.l10n.t('Abort…'), command: 'abortOperation', offered: steps?.abort },
    ].filter(({ offered }) => offered);
    const placeHolder = withoutIcons(describeStop(await repository.operation().catch(refuseToolFailure)));
    const { command } = await this.parts.queue.run(() => this.parts.queue.pick(items, { placeHolder }));
    await vscode.commands.executeCommand(`${PREFIX}.${command}`, { repository: repository.root });
  }

  private async stepOf(repository: Repository, name: keyof Steps): Promise<Step> {
    const step = (await repository.steps?.().catch(refuseToolFailure))?.[name];
    if (!step) throw noSuchStep(name);
    return step;
  }

  private async unsavedIn(repository: Repository): Promise<vscode.TextDocument[]> {
    const dirty = vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty);
    const owners = await Promise.all(dirty.map(({ uri }) => this.parts.repositories.of(uri)));
    return dirty.filter((_, index) => owners[index] === repository);
  }

  private async requireFinished(repository: Repository, operation: Operation): Promise<void> {
    const unresolved = this.parts.files.of(repository);
    if (unresolved.length > 0)
      throw new Refusal(vscode.l10n.t('Not continued. Still unresolved: {0}.', listFiles(unresolved)));
    const unsaved = await this.unsavedIn(repository);
    if (unsaved.length > 0)
      throw new Refusal(vscode.l10n.t('Not continued. Save or revert first: {0}.', listFiles(unsaved)));
    if (!operation.nextStep) throw noSuchStep('continue');
    if (repository.system === 'svn') {
      const detail = vscode.l10n.t('Every change in the working copy is sent to the server.');
      await confirm(vscode.l10n.t('Commit the merge?'), detail, vscode.l10n.t('Commit'));
    }
    if (!repository.mergedFiles) return;
    const review = await reviewMerge(repository, undefined, pacer());
    await this.checkWhatIsStaged(review.files);
    await this.parts.operations.remember(review);
  }

  /** Files may have been staged elsewhere, or edited since. */
  private async checkWhatIsStaged(files: FileReview[]): Promise<void> {
    const has = (file: FileReview, kind: string): boolean => file.findings.some((finding) => finding.kind === kind);
    const anyway = vscode.l10n.t('Continue Anyway');
    const marked = files.filter((file) => has(file, 'markers'));
    const edited = files.filter((file) => file.source === 'staged' && (file.conflicted || has(file, 'lost')));
    if (edited.length > 0) {
      const question = vscode.l10n.t('Stage the later edits to {0}?', listFiles(edited));
      const detail = vscode.l10n.t('They were made after the file was staged, and would not be committed.');
      if ((await confirm(question, detail, vscode.l10n.t('Stage and Continue'), anyway)) !== anyway) {
        // The file is staged already, so refusing it for a change that is still lost would only keep the worse text.
        for (const { uri } of edited)
          await this.parts.queue.run(() => this.parts.gate.markOrRefuse([uri], ['lostChange']));
        return this.checkWhatIsStaged(files.filter((file) => !edited.includes(file)));
      }
    }
    if (marked.length > 0) await confirm(vscode.l10n.t('Commit conflict markers?'), listFiles(marked), anyway);
  }

  /** Asks, and then discards the unsaved edits that the step would leave stranded. */
  private async giveUp(name: 'skip' | 'abort', repository: Repository, operation: Operation): Promise<void> {
    await this.stepOf(repository, name);
    const unsaved = await this.unsavedIn(repository);
    const unrelated = unsaved.filter(({ uri }) => !this.parts.files.at(uri)?.repository);
    if (unrelated.length > 0) throw new Refusal(vscode.l10n.t('Save or revert first: {0}.', listFiles(unrelated)));
    const [question, loss, answer] =
      name === 'skip'
        ? [
            vscode.l10n.t('Skip {0}?', describeStop(operation) || vscode.l10n.t('this commit')),
            vscode.l10n.t('Its changes are left out, and all edits made at this stop are discarded.'),
            vscode.l10n.t('Skip'),
          ]
        : [
            vscode.l10n.t('Abort the {0}?', operationName(operation)),
            vscode.l10n.t('All edits made since it began are discarded. Resolutions are remembered for another try.'),
            vscode.l10n.t('Abort'),
          ];
    const alsoLost =
      unsaved.length > 0 ? vscode.l10n.t('That includes the unsaved edits to {0}.', listFiles(unsaved)) : '';
    await confirm(question, `${loss} ${alsoLost}`.trim(), answer);
    if (repository.mergedFiles) await this.parts.operations.remember(await reviewMerge(repository, undefined, pacer()));
    await this.parts.queue.run(async () => {
      await this.parts.controller.restore();
      for (const document of unsaved) await this.parts.replacer.reload(document);
    });
  }

  private async afterStep(
    name: keyof Steps,
    repository: Repository,
    before: Operation,
    step: Step,
    code?: number,
  ): Promise<void> {
    this.parts.repositories.touch(repository);
    await this.parts.files.read(repository);
    const now = (await repository.mayBeMerging()) ? await repository.operation().catch(refuseToolFailure) : undefined;
    const unresolved = this.parts.files.of(repository);
    const movedOn = code === 0 || describeStop(now ?? before) !== describeStop(before) || name === 'continue';
    const stopped = unresolved.length > 0 && movedOn;
    if (code !== 0 && !stopped)
      return warn(
        vscode.l10n.t('Could not {0} the {1}. The terminal says why.', vscode.l10n.t(name), operationName(before)),
      );
    if (step.dropsCommit)
      inform(
        vscode.l10n.t(
          '{0} had no changes left, and was left out.',
          before.subject ? `"${before.subject}"` : vscode.l10n.t('The commit'),
        ),
      );
    if (stopped) {
      mention(vscode.l10n.t('Conflicts in {0}', describeStop(now ?? before) || listFiles(unresolved)));
      return this.parts.queue.run(() => this.lockFirst(repository));
    }
    if (name === 'abort') inform(vscode.l10n.t('The {0} was aborted.', operationName(before)));
    else if (now?.nextStep)
      inform(vscode.l10n.t('The {0} has stopped without conflicts. {1}', operationName(now), describeStop(now)).trim());
    else {
      inform(vscode.l10n.t('The {0} is finished.', operationName(before)));
      this.parts.operations.noteFinished(repository, before);
    }
  }

  private async lockFirst(repository: Repository): Promise<void> {
    for (const { uri } of this.parts.files
      .of(repository)
      .filter(({ kind, generated }) => kind === 'text' && !generated)) {
      const editor = await vscode.window.showTextDocument(uri, { preview: false });
      // The document and its versions may still be those of the last stop.
      if (!editor.document.isDirty) await this.parts.replacer.reload(editor.document);
      await this.parts.versionCache.wait(editor.document);
      if (isNotebookFile(uri)) break;
      if (await this.parts.navigator.lockFrom(editor, 0)) return;
    }
    // Lock Conflict merges a notebook by cell, and asks about generated files and conflicts without markers.
    void vscode.commands.executeCommand(`${PREFIX}.lock`);
  }
}
