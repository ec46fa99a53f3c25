// Each cell of an open notebook is a text document of its own. The notebook's file can be open as text besides.
import * as vscode from 'vscode';
import { fileName, Refusal } from './messages';
import { waitUntil } from './timing';

const CELL_SCHEME = 'vscode-notebook-cell';
const SHOW_MS = 10_000;

export function isNotebookFile(uri: vscode.Uri): boolean {
  return uri.scheme !== CELL_SCHEME && /\.ipynb$/i.test(uri.path);
}

export function openNotebookAt(uri: vscode.Uri): vscode.NotebookDocument | undefined {
  return vscode.workspace.notebookDocuments.find((notebook) => notebook.uri.toString() === uri.toString());
}

/** Undefined for any other file, and for a notebook that VS Code cannot read. */
export async function loadNotebook(uri: vscode.Uri): Promise<vscode.NotebookDocument | undefined> {
  return isNotebookFile(uri) ? vscode.workspace.openNotebookDocument(uri).then(undefined, () => undefined) : undefined;
}

export function cellAt(uri: vscode.Uri): vscode.NotebookCell | undefined {
  if (uri.scheme !== CELL_SCHEME) return undefined;
  const cells = vscode.workspace.notebookDocuments.flatMap((notebook) => notebook.getCells());
  return cells.find(({ document }) => document.uri.toString() === uri.toString());
}

/** The notebook of a cell. Any other document is its own file. */
export function fileOf(uri: vscode.Uri): vscode.Uri {
  return cellAt(uri)?.notebook.uri ?? uri;
}

export function cellDocuments(notebook: vscode.NotebookDocument | undefined): vscode.TextDocument[] {
  return notebook?.getCells().map(({ document }) => document) ?? [];
}

/** For a cell, all cells of its notebook in order. Any other document is alone. */
export function documentsOfFile(document: vscode.TextDocument): vscode.TextDocument[] {
  const notebook = cellAt(document.uri)?.notebook;
  return notebook ? cellDocuments(notebook) : [document];
}

function columnOf(notebook: vscode.NotebookDocument): vscode.ViewColumn | undefined {
  const { activeNotebookEditor, visibleNotebookEditors } = vscode.window;
  return [activeNotebookEditor, ...visibleNotebookEditors].find((editor) => editor?.notebook === notebook)?.viewColumn;
}

export async function showNotebook(notebook: vscode.NotebookDocument): Promise<void> {
  await vscode.window.showNotebookDocument(notebook, { viewColumn: columnOf(notebook), preview: false });
}

/** Puts the keyboard in a cell's editor. Left with the list of cells, single letters would insert and delete cells. */
export async function showCell({ document, notebook, index }: vscode.NotebookCell): Promise<vscode.TextEditor> {
  const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
  // Only a selection makes a Markdown cell show its source.
  const selection = shown?.selection ?? new vscode.Range(0, 0, 0, 0);
  // A cell has no editor until it has been drawn, and the call fails until then.
  const isActive = await waitUntil(SHOW_MS, async () => {
    const options = { viewColumn: columnOf(notebook), preview: false };
    // VS Code would open the cell of an untitled notebook as a read-only text editor of its own.
    if (notebook.isUntitled) {
      await vscode.window.showNotebookDocument(notebook, {
        ...options,
        selections: [new vscode.NotebookRange(index, index + 1)],
      });
      await vscode.commands.executeCommand('notebook.cell.edit');
    } else {
      await vscode.window.showTextDocument(document, { ...options, selection }).then(undefined, () => undefined);
    }
    return vscode.window.activeTextEditor?.document === document;
  });
  if (isActive && vscode.window.activeTextEditor) return vscode.window.activeTextEditor;
  throw new Refusal(vscode.l10n.t('Cell {0} of {1} could not be shown.', index + 1, fileName(notebook.uri)));
}
