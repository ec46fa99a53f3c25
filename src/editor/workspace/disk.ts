import { lstat } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import { mayHoldMarkers, parse } from '../../markers/parse';
import type { ParseOptions } from '../../markers/survey';
import { conflictsInCells } from '../../formats/notebook/notebook';
import { MAX_TEXT_BYTES } from '../../vcs/repository';
import type { VersionCache } from '../documents/versionCache';
import { openDocumentAt, tryOpenAsText } from '../platform/editors';
import { isNotebookFile } from '../platform/notebooks';

export function isUtf16(bytes: Uint8Array): boolean {
  return (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
}

/** The conflicts of a file that is not open. A file that is gone, binary or too large has none. */
export async function conflictsOnDisk(uri: vscode.Uri, options?: ParseOptions): Promise<Conflict[]> {
  try {
    if ((await vscode.workspace.fs.stat(uri)).size > MAX_TEXT_BYTES) return [];
    const bytes = await vscode.workspace.fs.readFile(uri);
    // In every other encoding markers are ASCII, so most files need no decoding.
    const ascii = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    if (!isUtf16(bytes) && !mayHoldMarkers(ascii, options)) return [];
    const text = await vscode.workspace.decode(bytes, { uri });
    const conflicts = parse(text, options);
    return conflicts.length === 0 && isNotebookFile(uri) ? conflictsInCells(text) : conflicts;
  } catch {
    return [];
  }
}

const AT_ONCE = 8;

/** Goes through files a few at a time, which hides the wait for each without flooding the disk. */
export async function eachFile<T>(files: T[], visit: (file: T) => Promise<void>): Promise<void> {
  const remaining = files.values();
  const work = async (): Promise<void> => {
    for (const file of remaining) await visit(file);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
}

/** A binary or deleted file has no document, and that of a link would be another file's. */
export async function openIfText(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  if (uri.scheme !== 'file' || openDocumentAt(uri)?.isDirty) return tryOpenAsText(uri);
  return (await lstat(uri.fsPath).catch(() => undefined))?.isFile() ? tryOpenAsText(uri) : undefined;
}

/** Opens the files' documents, without tabs, and has their versions fetched together. */
export async function readAhead(
  versionCache: VersionCache,
  uris: vscode.Uri[],
  token?: vscode.CancellationToken,
): Promise<void> {
  const documents: vscode.TextDocument[] = [];
  await eachFile(uris, async (uri) => {
    const document = token?.isCancellationRequested ? undefined : await openIfText(uri);
    if (document) documents.push(document);
  });
  await versionCache.askAll(documents);
}

/** Past 60 documents without a tab, VS Code closes the oldest, and their versions would have to be fetched one by one. */
const MOST_OPEN = 40;

/** Gives the files in groups, each of which has just been read ahead. */
export async function* readInGroups(
  versionCache: VersionCache,
  uris: vscode.Uri[],
  token?: vscode.CancellationToken,
): AsyncGenerator<vscode.Uri[]> {
  for (let start = 0; start < uris.length; start += MOST_OPEN) {
    const group = uris.slice(start, start + MOST_OPEN);
    await readAhead(versionCache, group, token);
    yield group;
  }
}
