// What the user is asked before Continue, Skip or Abort.
import * as vscode from 'vscode';
import type { Operation, Repository } from '../../vcs/repository';
import type { OperationStep, StepName } from '../../vcs/steps';
import { listFiles } from '../platform/counts';
import { urisOf } from '../platform/editors';
import { describeStop, operationName } from '../views/operationStatus';
import type { Risk } from '../workspace/gate/safetyNet';
import type { FileReview, MergeReview } from '../workspace/mergeReview';

/** A step that can run, as things stand. */
export interface StepPlan {
  name: StepName;
  repository: Repository;
  operation: Operation;
  step: OperationStep;
  risk: Risk;
  /** The editors whose unsaved edits it discards. */
  unsaved: vscode.TextDocument[];
  /** Before Continue, where the system allows. */
  review?: MergeReview;
}

export interface StepQuestion {
  text: string;
  detail: string;
  answers: string[];
  /** The first answer stages these. */
  stages?: vscode.Uri[];
}

export function questionsBefore(plan: StepPlan): StepQuestion[] {
  if (plan.name !== 'continue') return [giveUpQuestion(plan)];
  const questions = [stageQuestion, markersQuestion, overwriteQuestion, stashQuestion, serverQuestion];
  return questions.flatMap((question) => question(plan) ?? []);
}

function giveUpQuestion({ name, repository, operation, step, risk }: StepPlan): StepQuestion {
  if (name === 'skip') {
    return {
      text: vscode.l10n.t('Skip {0}?', describeStop(operation) || vscode.l10n.t('this commit')),
      detail: `${vscode.l10n.t('Its changes are left out.')} ${risk.sentence}`,
      answers: [vscode.l10n.t('Skip')],
    };
  }
  const { abandons, discards } = step;
  const isGitStash = repository.system === 'git' && operation.kind === 'stash';
  const sentences = [
    isGitStash && vscode.l10n.t('The stash is kept, and taken back out of {0}.', listFiles(urisOf(discards))),
    risk.sentence,
    abandons && vscode.l10n.t('What it has committed so far, up to {0}, stays only in the reflog.', abandons),
    repository.system === 'hg' &&
      (operation.position?.number ?? 1) > 1 &&
      vscode.l10n.t('What it has committed so far stays only in a backup bundle, in the .hg folder.'),
    vscode.l10n.t('Resolutions are remembered for another try.'),
  ];
  return {
    text: vscode.l10n.t('Abort the {0}?', operationName(operation)),
    detail: sentences.filter(Boolean).join(' '),
    answers: [vscode.l10n.t('Abort')],
  };
}

const has = (file: FileReview, kind: string): boolean => file.findings.some((finding) => finding.kind === kind);

/** Files may have been staged elsewhere, or edited since. */
function stageQuestion({ step: { unstaged }, review }: StepPlan): StepQuestion | undefined {
  if (!unstaged) return undefined;
  // A file that was staged as ours is no part of the commit, but its later edits were meant to be.
  const edited = review?.files.filter((file) => file.source === 'staged' && (file.conflicted || has(file, 'lost')));
  const stages = urisOf([...new Set([...unstaged.paths, ...(edited ?? []).map(({ uri }) => uri.fsPath)])]);
  if (stages.length === 0) return undefined;
  return {
    text: vscode.l10n.t('Stage the later edits to {0}?', listFiles(stages)),
    detail: unstaged.required
      ? vscode.l10n.t('Git does not continue a rebase while edits are not staged. Staged, they go into this commit.')
      : vscode.l10n.t('They were made after the file was staged, and would not be committed.'),
    answers: [vscode.l10n.t('Stage and Continue'), ...(unstaged.required ? [] : [vscode.l10n.t('Continue Anyway')])],
    stages,
  };
}

function markersQuestion({ step, review }: StepPlan): StepQuestion | undefined {
  const marked = review?.files.filter((file) => has(file, 'markers')) ?? [];
  if (marked.length === 0) return undefined;
  return {
    text: step.dropsStash ? vscode.l10n.t('Leave conflict markers?') : vscode.l10n.t('Commit conflict markers?'),
    detail: listFiles([...new Map(marked.map(({ uri }) => [uri.fsPath, uri])).values()]),
    answers: [vscode.l10n.t('Continue Anyway')],
  };
}

function overwriteQuestion({ risk }: StepPlan): StepQuestion | undefined {
  if (risk.own.length === 0) return undefined;
  return {
    text: vscode.l10n.t('Let a later commit overwrite ignored files?'),
    detail: risk.sentence,
    answers: [vscode.l10n.t('Continue Anyway')],
  };
}

function stashQuestion({ step: { dropsStash } }: StepPlan): StepQuestion | undefined {
  if (!dropsStash) return undefined;
  const { name, message, onlyHolds } = dropsStash;
  const loss =
    onlyHolds.length > 0
      ? vscode.l10n.t('Only the stash holds some of its changes to {0}.', listFiles(urisOf(onlyHolds)))
      : vscode.l10n.t('All its changes are in your files.');
  return {
    text: vscode.l10n.t('Drop {0}, "{1}"?', name, message),
    detail: `${loss} ${vscode.l10n.t('Undo puts it back.')}`,
    answers: [vscode.l10n.t('Drop')],
  };
}

function serverQuestion({ repository, step: { unmergedRevisions } }: StepPlan): StepQuestion | undefined {
  if (repository.system !== 'svn') return undefined;
  const sent = vscode.l10n.t('Every change in the working copy is sent to the server.');
  const again = vscode.l10n.t('If svn merge stopped with E155015, the merge has to be run again before you commit.');
  if (!unmergedRevisions?.length) {
    const detail = unmergedRevisions ? sent : `${again} ${sent}`;
    return { text: vscode.l10n.t('Commit the merge?'), detail, answers: [vscode.l10n.t('Commit')] };
  }
  const [first, ...others] = unmergedRevisions;
  return {
    text:
      others.length > 0
        ? vscode.l10n.t('{0} and {1} more are not merged yet.', first, others.length)
        : vscode.l10n.t('{0} is not merged yet.', first),
    detail: `${again} ${sent}`,
    answers: [vscode.l10n.t('Commit Anyway')],
  };
}
