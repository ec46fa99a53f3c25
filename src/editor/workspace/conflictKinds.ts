import * as vscode from 'vscode';
import type { Side } from '../../markers/conflict';
import type { Clash, FileType, UnresolvedFile } from '../../vcs/repository';

type Kind = UnresolvedFile['kind'];

function describeKind(kind: Kind): string {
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

function describeType(type: FileType): string {
  const descriptions: Record<FileType, string> = {
    file: vscode.l10n.t('a file'),
    link: vscode.l10n.t('a link'),
    folder: vscode.l10n.t('a folder'),
    submodule: vscode.l10n.t('a submodule'),
  };
  return descriptions[type];
}

/** What one side has where they clash: its name for the file, or else its type. */
export function describeClashSide(clash: Clash, side: Side): string {
  const { path, type } = clash[side];
  return clash.ours.path === clash.theirs.path ? describeType(type) : vscode.workspace.asRelativePath(path);
}

export function describeProperties(names: string[]): string {
  return names.length > 0 ? vscode.l10n.t('properties ({0})', names.join(', ')) : vscode.l10n.t('properties');
}

/** What a file without markers is still listed for. */
export function describeFile({ kind, reused, clash, properties }: Omit<UnresolvedFile, 'path'>): string {
  if (reused) return vscode.l10n.t('git rerere repeated an earlier resolution');
  if (clash)
    return vscode.l10n.t(
      '{0} in ours, {1} in theirs',
      describeClashSide(clash, 'ours'),
      describeClashSide(clash, 'theirs'),
    );
  if (properties && kind === 'tree') return vscode.l10n.t('the sides differ in {0}', describeProperties(properties));
  return describeKind(kind);
}

/** Whether keeping that side deletes the file. In a tree conflict it may, which is not known beforehand. */
export function deletes(kind: Kind, side: Side): boolean {
  const other = side === 'ours' ? 'theirs' : 'ours';
  return ['deleted-by-both', `deleted-by-${side}`, `added-by-${other}`].includes(kind);
}
