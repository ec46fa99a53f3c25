import * as vscode from 'vscode';
import type { Operation } from '../../vcs/repository';
import { setContextKey } from '../platform/contextKey';
import { DisposableOwner } from '../platform/disposableOwner';
import { shorten, withoutIcons } from '../platform/messages';
import { PREFIX } from '../platform/settings';
import { filesToCommit } from '../workspace/mergeReview';
import type { Operations, PausedOperation } from '../workspace/operations';
import { countFindings } from './review/wording';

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
    this.step.hide();
    this.review.hide();
    if (!paused) return;
    const { repository, operation, ready, review } = paused;
    const command = (name: string): vscode.Command => ({
      command: `${PREFIX}.${name}`,
      title: '',
      arguments: [{ repository: repository.root }],
    });
    const stop = withoutIcons(describeStop(operation, LONGEST_SUBJECT));
    if (ready && operation.nextStep && repository.steps) {
      const text = [vscode.l10n.t('Continue {0}', operationName(operation)), stop].filter(Boolean).join(' · ');
      show(this.step, `$(debug-continue) ${text}`, operation.nextStep, command('continueOperation'));
    } else if (stop) show(this.step, `$(git-commit) ${stop}`, describeStop(operation), command('pickStep'));

    const findings = review ? filesToCommit(review).flatMap((file) => file.findings) : [];
    const serious = countFindings(findings.filter(({ kind }) => kind !== 'novel' && kind !== 'dropped'));
    if (serious) show(this.review, `$(warning) ${serious}`, vscode.l10n.t('Review Merge'), command('reviewMerge'));
  }
}

function show(item: vscode.StatusBarItem, text: string, tooltip: string, command: vscode.Command): void {
  Object.assign(item, { text, tooltip, command }).show();
}
