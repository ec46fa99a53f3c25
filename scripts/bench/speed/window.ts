// What the jobs in the extension host do with the window.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { ConflictSlidesApi } from '../../../src/api';
import { until } from '../../../test/support/until';
import { LARGE, type Size } from './texts';

/** Undefined in the window that measures the built-in extension. */
export const extension = vscode.extensions.getExtension<ConflictSlidesApi>('conflict-slides.conflict-slides');
export const execute = vscode.commands.executeCommand;
export const ours = (name: string, args?: object) => execute(`conflictSlides.${name}`, args);
export const editor = () => vscode.window.activeTextEditor!;
export const lenses = () => execute<vscode.CodeLens[]>('vscode.executeCodeLensProvider', editor().document.uri);
export const pathOf = (name: string) => join(vscode.workspace.workspaceFolders![0].uri.fsPath, name);
export const conflictCount = () => editor().document.getText().split('\n>>>>>>> topic').length - 1;

export async function open(name: string): Promise<void> {
  await execute('vscode.open', vscode.Uri.file(pathOf(name)));
  await until(() => editor().document.fileName === pathOf(name));
}

export const close = () => execute('workbench.action.revertAndCloseActiveEditor');

export function moveTo(line: number): void {
  editor().selection = new vscode.Selection(line, 0, line, 0);
  editor().revealRange(editor().selection, vscode.TextEditorRevealType.InCenter);
}

/** A new window is busy for this long after its first file has opened, and its edits take up to five times as long. */
const START_UP_MS = 10_000;
let startUp: Promise<void> | undefined;
export const windowSettled = () => (startUp ??= sleep(START_UP_MS));

/** Measures in the merge's file of this size once the window has settled, and leaves the file as the merge did. */
export async function inFile<T>(size: Size, measure: () => Promise<T>): Promise<T> {
  await open(size === LARGE ? 'large.txt' : 'small.txt');
  assert.equal(conflictCount(), size.conflicts);
  moveTo(0);
  await until(async () => (await lenses()).length > 0, 60_000);
  await windowSettled();
  await sleep(size === LARGE ? 3000 : 1500);
  const result = await measure();
  if (extension?.exports.state()) await ours('quit');
  await close();
  return result;
}

/** From the call to the change of the document. */
export async function timeToChange(command: () => Thenable<unknown>): Promise<number> {
  const { document } = editor();
  let elapsed: number | undefined;
  const start = performance.now();
  const listener = vscode.workspace.onDidChangeTextDocument((event) => {
    if (event.document === document && event.contentChanges.length > 0) elapsed ??= performance.now() - start;
  });
  await command();
  // The built-in extension's commands return before their edit is made.
  return until(() => elapsed, 120_000).finally(() => listener.dispose());
}
