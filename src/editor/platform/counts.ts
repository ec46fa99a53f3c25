import * as vscode from 'vscode';

export function countConflicts(count: number): string {
  return count === 1 ? vscode.l10n.t('1 conflict') : vscode.l10n.t('{0} conflicts', count);
}

export function countFiles(count: number): string {
  return count === 1 ? vscode.l10n.t('1 file') : vscode.l10n.t('{0} files', count);
}

export function countLines(count: number): string {
  return count === 1 ? vscode.l10n.t('1 line') : vscode.l10n.t('{0} lines', count);
}

/** Names the first few, and counts the rest. */
export function listFiles(uris: readonly vscode.Uri[], mostNamed = 6): string {
  const names = uris.slice(0, mostNamed).map((uri) => vscode.workspace.asRelativePath(uri));
  const rest = uris.length - names.length;
  return rest > 0 ? vscode.l10n.t('{0} and {1} more', names.join(', '), rest) : names.join(', ');
}
