import * as vscode from 'vscode';

/** Whether a glob from a setting matches the file's whole path, or its path inside its workspace folder. */
export function matchesGlob(uri: vscode.Uri, glob: string): boolean {
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  // VS Code's matcher asks for a document, but for a pattern it reads only the address.
  const document = { uri } as vscode.TextDocument;
  const patterns = folder ? [glob, new vscode.RelativePattern(folder, glob)] : [glob];
  return patterns.some((pattern) => vscode.languages.match({ pattern }, document) > 0);
}
