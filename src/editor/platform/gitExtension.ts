import * as vscode from 'vscode';

/** The part of the built-in Git extension's API that is used here. */
interface GitExtension {
  enabled: boolean;
  getAPI(version: 1): { git: { path: string }; repositories: { rootUri: vscode.Uri }[] };
}

export function gitApi(): ReturnType<GitExtension['getAPI']> | undefined {
  const extension = vscode.extensions.getExtension<GitExtension>('vscode.git');
  return extension?.isActive && extension.exports.enabled ? extension.exports.getAPI(1) : undefined;
}

/** The workspace's folders, and the repositories that the Git extension has found inside them. */
export function foldersToSearch(): vscode.Uri[] {
  const folders = vscode.workspace.workspaceFolders?.map((folder) => folder.uri) ?? [];
  return [...folders, ...(gitApi()?.repositories.map((repository) => repository.rootUri) ?? [])];
}
