import { stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import { matchesGlob } from './globs';
import { fileName, Refusal } from './messages';

/** Editable documents that have no file. */
const FILELESS_SCHEMES = ['untitled', 'vscode-notebook-cell'];

function matchesSetting(document: vscode.TextDocument, key: string): boolean {
  const globs = vscode.workspace.getConfiguration('files', document).get<Record<string, boolean>>(key) ?? {};
  return Object.keys(globs).some((glob) => globs[glob] && matchesGlob(document.uri, glob));
}

async function isReadOnly(document: vscode.TextDocument): Promise<boolean> {
  const { uri } = document;
  if (FILELESS_SCHEMES.includes(uri.scheme)) return false;
  if (!vscode.workspace.fs.isWritableFileSystem(uri.scheme)) return true;
  if (matchesSetting(document, 'readonlyInclude') && !matchesSetting(document, 'readonlyExclude')) return true;
  try {
    // VS Code's own stat leaves out the write permission of files on disk.
    if (uri.scheme === 'file') return ((await stat(uri.fsPath)).mode & 0o222) === 0;
    return (await vscode.workspace.fs.stat(uri)).permissions === vscode.FilePermission.Readonly;
  } catch {
    return false; // The file is gone, and saving will make it anew.
  }
}

export function readOnlyRefusal(document: vscode.TextDocument): Refusal {
  return new Refusal(vscode.l10n.t('{0} is read-only, so nothing was changed.', fileName(document.uri)));
}

/** A workspace edit to a read-only file applies, is not marked unsaved, and is lost on close: so ask first. */
export async function requireWritable(document: vscode.TextDocument): Promise<void> {
  if (await isReadOnly(document)) throw readOnlyRefusal(document);
}
