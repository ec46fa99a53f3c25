import * as vscode from 'vscode';
import type { Side } from '../../markers/conflict';
import type { UnresolvedFile } from '../../vcs/repository';

type Kind = UnresolvedFile['kind'];

export function describeKind(kind: Kind): string {
  const descriptions: Record<Kind, string> = {
    text: vscode.l10n.t('no markers left, not yet marked resolved'),
    binary: vscode.l10n.t('binary file changed on both sides'),
    submodule: vscode.l10n.t('submodule at a different commit on each side'),
    'deleted-by-ours': vscode.l10n.t('deleted in ours, changed in theirs'),
    'deleted-by-theirs': vscode.l10n.t('changed in ours, deleted in theirs'),
    'deleted-by-both': vscode.l10n.t('deleted or renamed on both sides'),
    'added-by-ours': vscode.l10n.t('only ours has a file of this name'),
    'added-by-theirs': vscode.l10n.t('only theirs has a file of this name'),
    tree: vscode.l10n.t('moved, replaced or added differently on each side'),
  };
  return descriptions[kind];
}

export function describeReused(): string {
  return vscode.l10n.t('git rerere repeated an earlier resolution');
}

/** Whether keeping that side deletes the file. In a tree conflict it may, which is not known beforehand. */
export function deletes(kind: Kind, side: Side): boolean {
  const other = side === 'ours' ? 'theirs' : 'ours';
  return ['deleted-by-both', `deleted-by-${side}`, `added-by-${other}`].includes(kind);
}
