import * as vscode from 'vscode';
import { LOCK_KEY } from '../../lock/keys';
import { countConflicts, countFiles } from '../../platform/counts';
import { fileName } from '../../platform/messages';
import { newsItems, onDidChangeNews, runningStep } from '../../platform/news';
import { setting } from '../../platform/settings';
import { awaitsRegeneration, type ConflictedFile, type ConflictedFiles, hasMarkers } from '../../workspace/files';
import { awaitsChoice, type Finisher, isFinished } from '../../workspace/finisher';
import type { Operations, PausedOperation } from '../../workspace/operations';
import type { SecondLook } from '../../workspace/secondLook';
import { continueLabel, describeStop } from '../operationStatus';
import { describeState, doubtList, fileList } from './mergeLists';
import type { Heading, NextStep, Page } from './messages';

function continueStep(paused: PausedOperation): NextStep {
  const { repository, operation } = paused;
  const { nextStep } = operation;
  if (!nextStep) return { text: vscode.l10n.t('All conflicts are resolved.'), actions: [] };
  const text = vscode.l10n.t('All conflicts are resolved. The next step is: {0}', nextStep);
  const label = continueLabel(paused);
  // It commits, so it has no key.
  const action = { command: 'continueOperation', args: { repository: repository.root }, label };
  return { text, actions: repository.steps ? [action] : [] };
}

/** The page for when no conflict is in view, which carries a merge to its end. */
export class MergePage {
  constructor(
    private readonly files: ConflictedFiles,
    private readonly finisher: Finisher,
    private readonly operations: Operations,
    private readonly secondLook: SecondLook,
  ) {}

  get changeEvents(): vscode.Event<void>[] {
    // `SecondLook` passes on each change of the files and the operations.
    return [this.secondLook.onDidChange, this.finisher.onDidChangeOffer, onDidChangeNews];
  }

  page(): Pick<Page, 'heading' | 'step' | 'lists'> {
    const last = this.secondLook.current();
    const reviewed = last?.ofRebase ? undefined : last?.review;
    return {
      heading: { title: this.title(), progress: this.progress(), cautions: [], actions: [] },
      step: this.nextStep(),
      lists: [fileList(this.filesOfMerge(), reviewed), last && doubtList(this.secondLook, last)].filter(
        (list) => !!list,
      ),
    };
  }

  progress(): Heading['progress'] {
    const { left, total } = this.files.progress();
    const done = total - left;
    return total > 0 ? { done, total, label: vscode.l10n.t('{0} of {1} resolved', done, total) } : undefined;
  }

  nextStep(): NextStep {
    const running = runningStep();
    if (running) {
      const actions = Object.keys(running.actions).map((label) => ({ news: running.id, label }));
      return { text: `${running.title}…`, actions, running: true };
    }
    const paused = this.operations.all.at(0);
    const step = this.fileStep() ?? (paused && continueStep(paused));
    if (step) return step;
    // The news says how the merge ended.
    if (newsItems().length > 0) return { text: '', actions: [] };
    return {
      text: vscode.l10n.t('During a merge, this view shows what each side changed and what each slide would drop.'),
      actions: [{ command: 'tryIt', label: vscode.l10n.t('Try a practice conflict') }],
    };
  }

  /** A file that only has markers in its text, as a test's sample may, does not hold up a repository's merge. */
  private filesOfMerge(): ConflictedFile[] {
    const isMerging = this.files.merging || this.operations.all.length > 0;
    return this.files.all.filter(({ repository }) => repository || !isMerging);
  }

  /** In the order in which `Finisher.finishMerge` takes the steps. */
  private fileStep(): NextStep | undefined {
    const all = this.filesOfMerge();
    const isOffered = this.finisher.offer !== undefined;
    if (!isOffered && all.some(hasMarkers)) {
      return {
        text: setting('keys.enabled')
          ? vscode.l10n.t('Space shows its likeliest slide. Space again accepts it and goes on.')
          : '',
        actions: [{ command: 'lock', key: LOCK_KEY, label: vscode.l10n.t('Lock the next conflict') }],
      };
    }
    const finished = all.filter(isFinished).length;
    const file = all.find(awaitsChoice) ?? all.find(awaitsRegeneration);
    // With `markResolved: never`, Enter marks no file and goes on to the other steps.
    const marksByKey = setting('markResolved') !== 'never';
    const key = isOffered ? 'Enter' : finished === 0 ? LOCK_KEY : `${LOCK_KEY}, Enter`;
    if (finished > 0 && (marksByKey || !file || !isOffered)) {
      const text = file ? vscode.l10n.t('{0} comes next.', fileName(file.uri)) : vscode.l10n.t('This commits nothing.');
      const label = vscode.l10n.t('Save and mark {0} resolved', countFiles(finished));
      return { text, actions: [{ command: 'finishMerge', key: marksByKey ? key : undefined, label }] };
    }
    if (!file) return undefined;
    const label = awaitsRegeneration(file)
      ? vscode.l10n.t('Regenerate {0}…', fileName(file.uri))
      : vscode.l10n.t('Choose a version of {0}…', fileName(file.uri));
    return { text: describeState(file), actions: [{ command: 'finishMerge', key, label }] };
  }

  private title(): string {
    const left = this.filesOfMerge().reduce((sum, file) => sum + file.left, 0);
    const operation = this.operations.all.at(0)?.operation;
    const state = left > 0 ? vscode.l10n.t('{0} left', countConflicts(left)) : vscode.l10n.t('No conflicts left');
    if (!operation && !this.files.listed) return vscode.l10n.t('No conflicts');
    return [state, operation && describeStop(operation)].filter(Boolean).join(' · ');
  }
}
