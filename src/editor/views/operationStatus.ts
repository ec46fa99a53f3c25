import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import { countFindings } from '../../review/wording';
import type { Operation } from '../../vcs/repository';
import { setContextKey } from '../platform/contextKey';
import { DisposableOwner } from '../platform/disposableOwner';
import { shorten, withoutIcons } from '../platform/messages';
import { PREFIX } from '../platform/settings';
import { filesToCommit } from '../workspace/mergeReview';
import type { Operations, PausedOperation } from '../workspace/operations';

const LONGEST_SUBJECT = 32;

/** As in "the rebase is finished". */
export function operationName({ kind }: Operation): string {
  if (kind === 'unknown') return vscode.l10n.t('operation');
  return kind === 'stash' ? vscode.l10n.t('stash pop') : vscode.l10n.t(kind);
}

/** Such as `commit 3 of 10 · "Fix the cart"`. Empty for a merge. */
export function describeStop({ position, subject }: Operation, longestSubject = 200): string {
  return [
    position && vscode.l10n.t('commit {0} of {1}', position.number, position.total),
    subject && `"${shorten(subject, longestSubject)}"`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** Such as "Continue rebase". All that is left to do after `git stash pop` is to drop the stash. */
export function continueLabel({ repository, operation }: Pick<PausedOperation, 'repository' | 'operation'>): string {
  if (repository.system === 'git' && operation.kind === 'stash') return vscode.l10n.t('Drop the stash…');
  return vscode.l10n.t('Continue {0}', operationName(operation));
}

/** Where an operation has stopped, and once all is resolved, Continue and what its review found. */
export class OperationStatus extends DisposableOwner {
  private readonly step = this.own(vscode.window.createStatusBarItem('operation', vscode.StatusBarAlignment.Left, 1.2));
  private readonly review = this.own(vscode.window.createStatusBarItem('review', vscode.StatusBarAlignment.Left, 1.1));

  constructor(operations: Operations) {
    super();
    this.step.name = vscode.l10n.t('Conflict Slides Operation');
    this.review.name = vscode.l10n.t('Conflict Slides Review');
    this.own(operations.onDidChange(() => this.update(operations.all)));
  }

  private update(all: PausedOperation[]): void {
    void setContextKey('paused', all.length > 0);
    const canSkip = ({ repository, operation }: PausedOperation): boolean =>
      repository.system === 'git' && ['rebase', 'cherry-pick', 'revert'].includes(operation.kind);
    void setContextKey('canSkipCommit', all.some(canSkip));
    const paused = all.find(({ ready }) => !ready) ?? all.at(0);
    if (!paused) return [this.step, this.review].forEach((item) => item.hide());
    const { repository, operation, ready, review } = paused;
    const show = (item: vscode.StatusBarItem, text: string, tooltip: string, name: string): void => {
      const command = { command: `${PREFIX}.${name}`, title: '', arguments: [{ repository: repository.root }] };
      // Setting a command that has arguments withdraws the one before, so a click on its way would find none.
      if (!isDeepStrictEqual(item.command, command)) item.command = command;
      Object.assign(item, { text, tooltip }).show();
    };
    const stop = withoutIcons(describeStop(operation, LONGEST_SUBJECT));
    if (ready && operation.nextStep && repository.steps) {
      const text = [continueLabel(paused), stop].filter(Boolean).join(' · ');
      show(this.step, `$(debug-continue) ${text}`, operation.nextStep, 'continueOperation');
    } else if (stop) show(this.step, `$(git-commit) ${stop}`, describeStop(operation), 'pickStep');
    else this.step.hide();

    const findings = review ? filesToCommit(review).flatMap((file) => file.findings) : [];
    const serious = countFindings(
      findings.filter(({ kind, harmless }) => !harmless && kind !== 'novel' && kind !== 'dropped'),
    );
    if (serious) show(this.review, `$(warning) ${serious}`, vscode.l10n.t('Review Merge'), 'reviewMerge');
    else this.review.hide();
  }
}
