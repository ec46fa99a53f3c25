import * as vscode from 'vscode';
import { activeEditor, activeFile, showFile } from '../platform/editors';
import { Refusal } from '../platform/messages';

/** A command's argument, as its caller wrote it. */
export type Args = Readonly<Record<string, unknown>>;

/** Menus pass a file, or a file and the selection, where keys and other extensions pass an object. */
export function toArgs(first: unknown, second: unknown): Args {
  if (first instanceof vscode.Uri) return { uri: first, selected: second };
  if (typeof first === 'string') return { content: first };
  if (typeof first !== 'object' || first === null) return {};
  return Array.isArray(second) ? { ...first, selected: second } : (first as Args);
}

function refuse(name: string, value: unknown, expected: string): never {
  throw new Refusal(
    vscode.l10n.t('The argument "{0}" is {1}, but must be {2}.', name, JSON.stringify(value), expected),
  );
}

export function flag(args: Args, name: string): boolean | undefined {
  const value = args[name];
  return value === undefined || typeof value === 'boolean' ? value : refuse(name, value, 'true | false');
}

export function textArgument(args: Args, name: string): string | undefined {
  const value = args[name];
  return value === undefined || typeof value === 'string' ? value : refuse(name, value, vscode.l10n.t('text'));
}

export function oneOf<Word extends string>(args: Args, name: string, words: readonly Word[]): Word | undefined {
  const value = args[name];
  return value === undefined ? value : (words.find((word) => word === value) ?? refuse(name, value, words.join(' | ')));
}

/** A file given as a Uri, as a Uri's text, or as a path, which counts from the first workspace folder. */
export function fileArgument(args: Args, name: string): vscode.Uri | undefined {
  const value = args[name];
  if (value === undefined || value instanceof vscode.Uri) return value;
  if (typeof value !== 'string' || value === '') return refuse(name, value, vscode.l10n.t('a file'));
  if (/^([a-z][\w+.-]+:\/|untitled:)/i.test(value)) return vscode.Uri.parse(value);
  const folder = vscode.workspace.workspaceFolders?.[0];
  return folder && !/^([/\\]|[a-z]:)/i.test(value) ? vscode.Uri.joinPath(folder.uri, value) : vscode.Uri.file(value);
}

/** The editor of the file named `uri`, as a lens or the Conflicts view passes it; else the active one. */
export async function editorFor(args: Args): Promise<vscode.TextEditor> {
  const uri = fileArgument(args, 'uri');
  return uri ? showFile(uri) : activeEditor();
}

/** Keys and the lock's own lenses mean the lock. A menu names the file in which it was opened. */
export function calledIn(args: Args): vscode.Uri | 'the lock' | undefined {
  return args.key !== undefined || args.lock !== undefined ? 'the lock' : fileArgument(args, 'uri');
}

/** The files that are selected in the Conflicts view; else the one that is named, or the active one. */
export function filesArgument(args: Args): vscode.Uri[] {
  const rows = Array.isArray(args.selected) ? args.selected.map((row) => toArgs(row, undefined)) : [];
  const uris = (rows.length > 0 ? rows : [args]).map((row) => fileArgument(row, 'uri') ?? activeFile());
  return [...new Map(uris.map((uri) => [uri.toString(), uri])).values()];
}
