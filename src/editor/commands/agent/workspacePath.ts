import { realpath } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import * as vscode from 'vscode';
import { Refusal } from '../../platform/messages';

/** The file that an agent names: absolute, or relative to a workspace folder. Links may not lead out of the workspace. */
export async function fileInWorkspace(path: unknown): Promise<vscode.Uri> {
  if (typeof path !== 'string' || path === '') throw new Refusal('`path` must name a file.');
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const real = (it: string): Promise<string | undefined> => realpath(it).catch(() => undefined);
  for (const folder of folders) {
    const file = resolve(folder, path);
    const [realFolder, realFile] = await Promise.all([real(folder), real(file)]);
    const rest = realFolder && realFile && relative(realFolder, realFile);
    if (rest && rest.split(sep)[0] !== '..' && !isAbsolute(rest)) return vscode.Uri.file(file);
  }
  throw new Refusal(`${path} is not a file inside the workspace.`);
}

/** The path by which `fileInWorkspace` finds this file again. */
export function pathForAgent(uri: vscode.Uri): string {
  return vscode.workspace.workspaceFolders?.length === 1 ? vscode.workspace.asRelativePath(uri, false) : uri.fsPath;
}
