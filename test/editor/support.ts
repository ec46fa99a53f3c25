import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import type { ConflictSlidesApi } from '../../src/api';
import type { LogEntry } from '../../src/editor/platform/log';
import { makeRepository, type Scenario, type TestRepository } from '../support/repositories';
import { until } from '../support/until';

export { until, untilEqual } from '../support/until';

export const extension = vscode.extensions.getExtension<ConflictSlidesApi & { onDidLog: vscode.Event<LogEntry> }>(
  'conflict-slides.conflict-slides',
);
export const api = () => extension.exports;
export const editor = () => vscode.window.activeTextEditor;
export const text = () => editor().document.getText();
export const execute = vscode.commands.executeCommand;
export const run = (name: string, ...args: unknown[]) => execute(`conflictSlides.${name}`, ...args);
export const show = (content: string) => run('show', { content });

const workspace = vscode.workspace.workspaceFolders[0].uri.fsPath;
let made = 0;
let cleanups: (() => unknown)[] = [];

const log: LogEntry[] = [];

/** What the user has been told in this test: notifications, dialogs and messages in the status bar. */
export const messages = () => log.map((entry) => entry.text);

/** Empties the log, and gives the unexpected errors in it. */
export function takeFaults() {
  return log.splice(0).flatMap((entry) => (entry.level === 'error' ? entry.text : []));
}

/** Runs a command, which must give a message that matches. */
export async function says(pattern: RegExp, name: string, ...args: unknown[]) {
  const before = log.length;
  await run(name, ...args);
  assert.match(messages().slice(before).join('\n'), pattern);
}

export function afterTest(cleanup: () => unknown) {
  cleanups.unshift(cleanup);
}

function newFolder() {
  const folder = join(workspace, `case ${++made}`);
  mkdirSync(folder);
  afterTest(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function newFile(content: string | Uint8Array, name = 'notes.txt') {
  const path = join(newFolder(), name);
  writeFileSync(path, content);
  return vscode.Uri.file(path);
}

export function moveTo(line: number) {
  editor().selection = new vscode.Selection(line, 0, line, 0);
}

export async function open(uri: vscode.Uri, line = 0) {
  const { document } = await vscode.window.showTextDocument(uri, { preview: false });
  await until(() => editor()?.document === document);
  moveTo(line);
  return document;
}

export const openText = (content: string | Uint8Array, line = 0, name?: string) => open(newFile(content, name), line);

export function repository(scenario: Scenario, make = makeRepository) {
  const result = make({ folder: newFolder(), ...scenario });
  afterTest(() => result.remove());
  return result;
}

export const openIn = (repo: TestRepository, name: string, line = 0) => open(vscode.Uri.file(repo.path(name)), line);

export async function configure(key: string, value: unknown) {
  const update = (to: unknown) =>
    vscode.workspace.getConfiguration().update(key, to, vscode.ConfigurationTarget.Global);
  const before = vscode.workspace.getConfiguration().inspect(key)?.globalValue;
  afterTest(() => update(before));
  await update(value);
}

/** An edit such as another extension makes. */
export async function editFromElsewhere(
  document: vscode.TextDocument,
  range: [number, number, number, number],
  to: string,
) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(...range), to);
  if (!(await vscode.workspace.applyEdit(edit))) throw new Error('The edit was refused.');
}

export async function undo() {
  await execute('workbench.action.focusActiveEditorGroup');
  await execute('undo');
}

export async function lenses(document = editor().document) {
  // VS Code frees the commands 100 ms after it has answered, so a busy extension host can get lenses without them.
  const all = await until(async () => {
    const found = await execute<vscode.CodeLens[]>('vscode.executeCodeLensProvider', document.uri);
    return found.every(({ command }) => command) ? found : undefined;
  });
  return all.filter(({ command }) => command.command.startsWith('conflictSlides.'));
}

export const click = ({ command }: vscode.CodeLens) => execute(command.command, ...command.arguments);

export async function lensTitles(line: number) {
  return (await lenses()).filter((lens) => lens.range.start.line === line).map((lens) => lens.command.title);
}

export async function hoverAt(line: number) {
  const hovers = await execute<vscode.Hover[]>(
    'vscode.executeHoverProvider',
    editor().document.uri,
    new vscode.Position(line, 0),
  );
  return hovers.flatMap((hover) => hover.contents as vscode.MarkdownString[]);
}

/** The hover's words, without Markdown's escapes. */
export const hoverText = async (line: number) =>
  (await hoverAt(line)).map(({ value }) => value.replaceAll('\\', '')).join();

/** The text that git would commit for a file; undefined while the file is unresolved. */
export const staged = (repo: TestRepository, name: string) =>
  repo.run('ls-files', '--unmerged', name) ? undefined : repo.run('show', `:0:${name}`);

/** A git merge in which each file has these three versions: base, ours and theirs. */
export function merge(files: Record<string, (string | Buffer | null)[]>, scenario: Partial<Scenario> = {}) {
  const [base, ours, theirs] = [0, 1, 2].map((version) =>
    Object.fromEntries(Object.entries(files).map(([name, versions]) => [name, versions[version]])),
  );
  return repository({ base, ours, theirs, ...scenario });
}

export const tabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs);

/** Gives a suite a window that is empty before each test. */
export function useEditor() {
  let listener: vscode.Disposable;
  before(async () => (listener = (await extension.activate()).onDidLog((entry) => log.push(entry))));
  after(() => listener.dispose());
  afterEach(async function () {
    await execute('workbench.action.closeQuickOpen');
    await run('quit');
    for (const document of vscode.workspace.textDocuments.filter(({ isDirty, isClosed }) => isDirty && !isClosed)) {
      await vscode.window.showTextDocument(document);
      await execute('workbench.action.revertAndCloseActiveEditor');
    }
    await execute('workbench.action.closeAllEditors');
    const pending = cleanups;
    cleanups = [];
    for (const cleanup of pending) await cleanup();
    const faults = takeFaults();
    // This fails the test and, unlike a throw, lets the rest of the suite run.
    if (faults.length > 0) (this.test as Mocha.Hook).error(new Error(`The extension failed:\n${faults.join('\n')}`));
  });
}
