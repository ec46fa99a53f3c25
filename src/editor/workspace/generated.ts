import * as vscode from 'vscode';
import { managerOf } from '../../formats/lockFiles/managers';
import { matchesGlob } from '../platform/globs';
import { fileName } from '../platform/messages';
import { isNotebookFile } from '../platform/notebooks';
import { PREFIX } from '../platform/settings';

/** The command line that the `generatedFiles` setting gives for the file. An untrusted workspace has none. */
export function configuredCommand(uri: vscode.Uri): string | undefined {
  if (!vscode.workspace.isTrusted) return undefined;
  const commands = vscode.workspace.getConfiguration(PREFIX, uri).get<Record<string, unknown> | null>('generatedFiles');
  const command = Object.entries(commands ?? {}).find(([glob]) => matchesGlob(uri, glob))?.[1];
  return typeof command === 'string' && command.trim() !== '' ? command : undefined;
}

/** Whether a tool can write the file again. */
export function isGenerated(uri: vscode.Uri): boolean {
  return uri.scheme === 'file' && (managerOf(fileName(uri)) !== undefined || configuredCommand(uri) !== undefined);
}

/** A notebook merged by cell and a regenerated file differ from their merge by lines on purpose. */
export function mergesByLines(uri: vscode.Uri): boolean {
  return !isNotebookFile(uri) && !isGenerated(uri);
}
