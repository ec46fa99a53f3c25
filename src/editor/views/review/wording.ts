import * as vscode from 'vscode';
import { type Finding, FINDING_KINDS } from '../../../review/finding';
import type { FileReview } from '../../workspace/mergeReview';

export function describeFinding({ kind, side }: Finding): string {
  switch (kind) {
    case 'markers':
      return vscode.l10n.t('Markers left');
    case 'lost':
      return side === 'ours' ? vscode.l10n.t('Our change lost') : vscode.l10n.t('Their change lost');
    case 'outside':
      return vscode.l10n.t('Edit outside conflicts');
    case 'novel':
      return vscode.l10n.t('New lines');
    case 'dropped':
      return side === 'ours' ? vscode.l10n.t('Our change dropped') : vscode.l10n.t('Their change dropped');
  }
}

export function explainKind(kind: Finding['kind']): string {
  return {
    markers: vscode.l10n.t('A conflict or one of its markers is still in the file.'),
    lost: vscode.l10n.t('This change merged without a conflict, but the result lacks it.'),
    outside: vscode.l10n.t('Neither side made this edit, and it is in no conflict.'),
    novel: vscode.l10n.t('The resolution of this conflict has lines that neither side wrote.'),
    dropped: vscode.l10n.t('The resolution of this conflict leaves out a change of one side.'),
  }[kind];
}

/** Such as "2 lost, 1 outside". Empty for none. */
export function countFindings(findings: Finding[]): string {
  const words = {
    markers: '{0} unresolved',
    lost: '{0} lost',
    outside: '{0} outside',
    novel: '{0} new',
    dropped: '{0} dropped',
  };
  return FINDING_KINDS.flatMap((kind) => {
    const { length } = findings.filter((finding) => finding.kind === kind);
    return length > 0 ? vscode.l10n.t(words[kind], length) : [];
  }).join(', ');
}

/** Nothing for a working file of text. */
export function describeSource({ source, texts }: FileReview): string | undefined {
  if (source === 'staged') return vscode.l10n.t('as staged');
  if (source === 'deleted') return vscode.l10n.t('deleted');
  return texts ? undefined : vscode.l10n.t('not text');
}
