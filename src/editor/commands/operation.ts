import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import type { Operation, Repository } from '../../vcs/repository';
import type { OperationStep, OperationSteps, StepName } from '../../vcs/steps';
import { listFiles } from '../platform/counts';
import { urisOf } from '../platform/editors';
import { type Actions, confirm, mention, Refusal, refuseToolFailure, warn, withoutIcons } from '../platform/messages';
import { tell, tellWithUndo, working } from '../platform/news';
import { isNotebookFile } from '../platform/notebooks';
import { PREFIX } from '../platform/settings';
import { requireTaskCanRun, runTask } from '../platform/tasks';
import { rangeOfLines } from '../platform/text';
import { pacer } from '../platform/timing';
import { writeOrRefuse } from '../platform/writer';
import { describeStop, operationName } from '../views/operationStatus';
import { matchesDisk } from '../workspace/gate/saving';
import { type MergeReview, reviewMerge } from '../workspace/mergeReview';
import type { Args } from './arguments';
import type { Parts } from './parts';
import type { RepositoryPicker } from './repositoryPicker';
import { questionsBefore, type StepPlan } from './stepQuestions';

/** Refuses a step that does not exist, or that the tool would refuse. */
function requireStep(name: StepName, { kind, nextStep }: Operation, { [name]: step }: OperationSteps): OperationStep {
  if (!step && kind === 'stash' && !nextStep)
    throw new Refusal(vscode.l10n.t('It is not certain which stash was applied, so all are left as they are.'));
  const missing = {
    continue: vscode.l10n.t('There is nothing to continue.'),
    skip: vscode.l10n.t('There is no commit that can be skipped.'),
    abort: vscode.l10n.t('There is nothing that can be aborted.'),
  };
  if (!step) throw new Refusal(missing[name]);
  if (step.unapplied)
    throw new Refusal(vscode.l10n.t('Not continued. Git could not apply this commit. Apply it by hand, or skip it.'));
  if (step.blockedBy?.length)
    throw new Refusal(vscode.l10n.t('Move these untracked files away first: {0}.', listFiles(urisOf(step.blockedBy))));
  return step;
}

/** Such as "Abort the rebase". */
function titleOf(name: StepName, operation: Operation, dropsStash?: { name: string }): string {
  if (dropsStash) return vscode.l10n.t('Drop {0}', dropsStash.name);
  const titles = {
    continue: vscode.l10n.t('Continue the {0}', operationName(operation)),
    skip: vscode.l10n.t('Skip a commit of the {0}', operationName(operation)),
    abort: vscode.l10n.t('Abort the {0}', operationName(operation)),
  };
  return titles[name];
}

/** What a step that went through has left out or given up, if anything. */
function describeLoss({ name, operation, step }: StepPlan): string | undefined {
  const commit = operation.subject ? `"${operation.subject}"` : vscode.l10n.t('The commit');
  if (name === 'abort') return vscode.l10n.t('The {0} was aborted.', operationName(operation));
  if (name === 'skip') return vscode.l10n.t('{0} was skipped.', commit);
  if (step.dropsStash) return vscode.l10n.t('The stash "{0}" was dropped.', step.dropsStash.message);
  return step.dropsCommit ? vscode.l10n.t('{0} had no changes left, and was left out.', commit) : undefined;
}

async function stepsOf(repository: Repository): Promise<OperationSteps> {
  return (await repository.steps?.().catch(refuseToolFailure)) ?? {};
}

async function reviewOf(repository: Repository): Promise<MergeReview | undefined> {
  return repository.mergedFiles && reviewMerge(repository, undefined, pacer());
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
      | 'safetyNet'
    >,
    private readonly picker: RepositoryPicker,
  ) {}

  async take(name: StepName, args: Args): Promise<void> {
    const repository = await this.picker.pick(args);
    // The second of two clicks would otherwise act on the next commit.
    if (this.running.has(repository)) throw new Refusal(vscode.l10n.t('A step is still running. See the terminal.'));
    this.running.add(repository);
    const stopped = await this.agreeOn(name, repository)
      .then((plan) => this.carryOut(plan))
      .finally(() => this.running.delete(repository));
    if (stopped) await this.parts.queue.run(() => this.lockFirst(repository));
  }

  /** The menu behind the status bar's "commit 3 of 10". */
  async pickStep(args: Args): Promise<void> {
    const repository = await this.picker.pick(args);
    const steps = await stepsOf(repository);
    const items = [
      { label: vscode.l10n.t('Review Merge'), command: 'reviewMerge', offered: repository.mergedFiles !== undefined },
      { label: vscode.l10n.t('Continue'), command: 'continueOperation', offered: steps.continue },
      { label: vscode.l10n.t('Skip This Commit…'), command: 'skipCommit', offered: steps.skip },
      { label: vscode.l10n.t('Abort…'), command: 'abortOperation', offered: steps.abort },
    ].filter(({ offered }) => offered);
    const placeHolder = withoutIcons(describeStop(await repository.operation().catch(refuseToolFailure)));
    const { command } = await this.parts.queue.run(() => this.parts.queue.pick(items, { placeHolder }));
    await vscode.commands.executeCommand(`${PREFIX}.${command}`, { repository: repository.root });
  }

  /** Things can change while a question is open, so the plan is made again after each answer. */
  private async agreeOn(name: StepName, repository: Repository): Promise<StepPlan> {
    const answered = new Set<string>();
    let plan = await this.plan(name, repository);
    for (;;) {
      const question = questionsBefore(plan).find(({ text, detail }) => !answered.has(text + detail));
      if (!question) return plan;
      const { text, detail, answers, stages = [] } = question;
      if ((await confirm(text, detail, ...answers)) === answers[0]) await this.stage(stages);
      answered.add(text + detail);
      plan = await this.plan(name, repository, plan.operation);
    }
  }

  /** Refuses if the step cannot run. It changes no more than to take back a slide on show. */
  private async plan(name: StepName, repository: Repository, agreed?: Operation): Promise<StepPlan> {
    const { files, queue, controller, safetyNet } = this.parts;
    const [operation, steps] = await Promise.all([
      repository.operation().catch(refuseToolFailure),
      stepsOf(repository),
      files.read(repository),
    ]);
    if (agreed && !isDeepStrictEqual(agreed, operation))
      throw new Refusal(vscode.l10n.t('Nothing was done, because the {0} moved on meanwhile.', operationName(agreed)));
    const unresolved = files.of(repository).map(({ uri }) => uri);
    if (name === 'continue' && unresolved.length > 0)
      throw new Refusal(vscode.l10n.t('Not continued. Still unresolved: {0}.', listFiles(unresolved)));
    const step = requireStep(name, operation, steps);

    const uris = [...urisOf(step.discards), ...unresolved];
    const dirty = await this.unsavedIn(repository);
    const discarded = new Set(name === 'continue' ? [] : uris.map(String));
    const inTheWay = dirty.map(({ uri }) => uri).filter((uri) => !discarded.has(String(uri)));
    if (inTheWay.length > 0) throw new Refusal(vscode.l10n.t('Save or revert first: {0}.', listFiles(inTheWay)));
    requireTaskCanRun({ ...step, cwd: repository.root }, dirty);

    if (name !== 'continue') await queue.run(() => controller.restore());
    const stash = step.dropsStash && { id: step.dropsStash.id, message: step.dropsStash.message };
    const [risk, review] = await Promise.all([
      safetyNet.atRisk({ title: titleOf(name, operation, step.dropsStash), repository, uris, stash }),
      name === 'continue' ? reviewOf(repository) : undefined,
    ]);
    return { name, repository, operation, step, risk, review, unsaved: dirty.filter(({ isDirty }) => isDirty) };
  }

  private async unsavedIn(repository: Repository): Promise<vscode.TextDocument[]> {
    const dirty = vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty);
    const owners = await Promise.all(dirty.map(({ uri }) => this.parts.repositories.of(uri)));
    return dirty.filter((_, index) => owners[index] === repository);
  }

  private async stage(uris: vscode.Uri[]): Promise<void> {
    // Each file is staged already, so refusing it for a change that is still lost would only keep the worse text.
    await this.parts.queue.run(() => this.parts.gate.markOrRefuse(uris, ['lostChange']));
  }

  /** True if the operation has stopped at new conflicts. */
  private async carryOut(plan: StepPlan): Promise<boolean> {
    const { repository, risk } = plan;
    const { operations, gate, safetyNet, repositories, files } = this.parts;
    const showTerminal = (): unknown => vscode.commands.executeCommand('workbench.action.terminal.focus');
    const work = async (): Promise<boolean> => {
      // The review only serves the next try, and must not stand in the way of giving up.
      const review = plan.review ?? (await reviewOf(repository).catch((error: unknown) => repositories.explain(error)));
      const isUsersText = async (uri: vscode.Uri): Promise<boolean> =>
        !(await gate.whyNotReady(uri, ['conflict', 'lostChange']));
      if (review) await operations.remember(review, isUsersText);
      const { result: code, undo } = await safetyNet.under(risk, () => this.runInTerminal(plan));
      repositories.touch(repository);
      await files.read(repository);
      return this.tellOutcome(plan, code, undo);
    };
    return working(risk.title, work, { actions: { [vscode.l10n.t('Show Terminal')]: showTerminal } });
  }

  /** VS Code would save unsaved edits before it runs a task. They are reverted, and come back if the step fails. */
  private async runInTerminal({ repository, step, risk, unsaved }: StepPlan): Promise<number | undefined> {
    const { queue, replacer } = this.parts;
    const reverted: { document: vscode.TextDocument; text: string; version: number }[] = [];
    let code: number | undefined;
    try {
      for (const document of unsaved) {
        const text = document.getText();
        await queue.run(() => replacer.reload(document));
        reverted.push({ document, text, version: document.version });
      }
      return (code = await runTask(risk.title, { ...step, cwd: repository.root }));
    } finally {
      for (const { document, text, version } of code === 0 ? [] : reverted) {
        if (document.version !== version || !(await matchesDisk(document).catch(() => false))) continue;
        const range = rangeOfLines(document, { start: 0, end: document.lineCount });
        await queue.run(() => writeOrRefuse(document, [{ range, text }]));
      }
    }
  }

  /** True if the operation has stopped at new conflicts. */
  private async tellOutcome(plan: StepPlan, code: number | undefined, undo: Actions): Promise<boolean> {
    const { name, repository, operation: before, step } = plan;
    const now = (await repository.mayBeMerging()) ? await repository.operation().catch(refuseToolFailure) : undefined;
    const unresolved = this.parts.files.of(repository).map(({ uri }) => uri);
    // A step that stops at the next conflicts fails too.
    const movedOn = code === 0 || name === 'continue' || (now && !isDeepStrictEqual(now, before));
    if (code !== 0 && !(movedOn && unresolved.length > 0)) {
      await this.explainFailure(plan, undo);
      return false;
    }
    const loss = describeLoss(plan);
    const hasUndo = Object.keys(undo).length > 0;
    if (loss ?? hasUndo) tellWithUndo(loss ?? vscode.l10n.t('A copy of the ignored files was kept.'), undo);
    if (unresolved.length > 0) {
      mention(vscode.l10n.t('Conflicts in {0}', (now && describeStop(now)) || listFiles(unresolved)));
      return true;
    }
    if (name === 'abort' || step.dropsStash) return false;
    if (now?.nextStep) {
      tell(vscode.l10n.t('The {0} has stopped without conflicts. {1}', operationName(now), describeStop(now)).trim());
    } else {
      tell(vscode.l10n.t('The {0} is finished.', operationName(before)));
      this.parts.operations.noteFinished(repository, before);
    }
    return false;
  }

  private async explainFailure({ name, repository, operation, step }: StepPlan, undo: Actions): Promise<void> {
    const failed = vscode.l10n.t('Could not {0} the {1}.', vscode.l10n.t(name), operationName(operation));
    const unstaged = name === 'continue' ? (await stepsOf(repository)).continue?.unstaged?.paths : undefined;
    const changed = urisOf(unstaged?.filter((path) => !step.unstaged?.paths.includes(path)));
    if (changed.length === 0) return warn(`${failed} ${vscode.l10n.t('The terminal says why.')}`, undo);
    const stageAndContinue = async (): Promise<void> => {
      await this.stage(changed);
      await this.take('continue', { repository: repository.root });
    };
    warn(`${failed} ${vscode.l10n.t('A hook or command changed {0}.', listFiles(changed))}`, {
      [vscode.l10n.t('Stage and Continue')]: stageAndContinue,
      ...undo,
    });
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
