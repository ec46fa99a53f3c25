import * as vscode from 'vscode';
import { isNotebookFile } from '../platform/notebooks';
import { PREFIX } from '../platform/settings';
import { isGenerated } from '../workspace/generated';

/** For a file with conflicts that is better not merged line by line, the lens at its top that offers the other way. */
export function fileLenses({ uri }: vscode.TextDocument): vscode.CodeLens[] {
  const lens = (name: string, title: string): vscode.CodeLens[] => [
    new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), { title, command: `${PREFIX}.${name}`, arguments: [{ uri }] }),
  ];
  if (isNotebookFile(uri)) return lens('mergeNotebook', vscode.l10n.t('merge this notebook by cell'));
  return vscode.workspace.isTrusted && isGenerated(uri)
    ? lens('regenerate', vscode.l10n.t('regenerate this file…'))
    : [];
}
