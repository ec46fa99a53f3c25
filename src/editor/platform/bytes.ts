// VS Code saves a document by encoding its text anew. That gives the file's bytes back only if it was decoded without
// loss, and had one kind of line end.
import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import { BOM, withoutBom } from '../../markers/lines';
import { hasMixedLineEnds } from '../../merge/lineEnds';
import { showFile } from './editors';
import { fileName, Refusal, warn } from './messages';

/** The last gives back any bytes whatever. */
const FALLBACK_ENCODINGS = { windows1252: 'Windows 1252', iso88591: 'ISO 8859-1' };

const checked = new WeakMap<vscode.TextDocument, { encoding: string; stamp: string }>();
const warnedOfLineEnds = new WeakSet<vscode.TextDocument>();

/** Changes whenever the file does. Undefined if there is no such file. */
export async function stampOf(uri: vscode.Uri): Promise<string | undefined> {
  try {
    // `workspace.fs` looks only after a round trip to the window, and so would miss what happens meanwhile.
    const found = uri.scheme === 'file' ? await stat(uri.fsPath) : await vscode.workspace.fs.stat(uri);
    return `${Number(found.mtime)} ${found.size}`;
  } catch {
    return undefined;
  }
}

export function hasFile({ uri }: vscode.TextDocument): boolean {
  return vscode.workspace.fs.isWritableFileSystem(uri.scheme) === true && uri.scheme !== 'vscode-notebook-cell';
}

export function readBytes(uri: vscode.Uri): Thenable<Uint8Array> {
  return uri.scheme === 'file' ? readFile(uri.fsPath) : vscode.workspace.fs.readFile(uri);
}

/** VS Code decodes and encodes in the window, a round trip away. Most files need no help with that. */
function asPlainUtf8(bytes: Uint8Array, encoding: string): string | undefined {
  if (encoding !== 'utf8' || !isUtf8(bytes) || bytes.includes(0)) return undefined;
  const text = Buffer.from(bytes).toString();
  return text.startsWith(BOM) ? undefined : text;
}

export async function decode(bytes: Uint8Array, encoding: string): Promise<string> {
  return asPlainUtf8(bytes, encoding) ?? vscode.workspace.decode(bytes, { encoding });
}

/** Undefined if encoding the text again would not give these bytes. */
export async function decodeWithoutLoss(bytes: Uint8Array, encoding: string): Promise<string | undefined> {
  const plain = asPlainUtf8(bytes, encoding);
  if (plain !== undefined) return plain;
  const text = await vscode.workspace.decode(bytes, { encoding }).then(undefined, () => undefined);
  const same = text !== undefined && Buffer.compare(await vscode.workspace.encode(text, { encoding }), bytes) === 0;
  return same ? text : undefined;
}

/** Refuses text that the encoding cannot hold, which VS Code would save as question marks. */
export async function encodeWithoutLoss(text: string, encoding: string, uri: vscode.Uri): Promise<Uint8Array> {
  const plain = Buffer.from(text);
  if (asPlainUtf8(plain, encoding) === text) return plain;
  const bytes = await vscode.workspace.encode(text, { encoding });
  if (withoutBom(await vscode.workspace.decode(bytes, { encoding })) === withoutBom(text)) return bytes;
  throw new Refusal(
    vscode.l10n.t(
      '{0} has the encoding {1}, which cannot hold this text, so nothing was written.',
      fileName(uri),
      encoding,
    ),
  );
}

/** Reopens the document in an encoding that keeps every byte, and gives its text. */
async function reopenWithoutLoss(document: vscode.TextDocument, bytes: Uint8Array): Promise<string> {
  const cause = vscode.l10n.t(
    '{0} has bytes that its encoding, {1}, would change on saving.',
    fileName(document.uri),
    document.encoding,
  );
  for (const [encoding, name] of Object.entries(FALLBACK_ENCODINGS)) {
    const text = await decodeWithoutLoss(bytes, encoding);
    if (text === undefined) continue;
    if (document.isDirty) {
      const remedy = vscode.l10n.t(
        'Nothing was written. Undo or revert your unsaved edits, so that it can be reopened as {0}.',
        name,
      );
      throw new Refusal(`${cause} ${remedy}`);
    }
    await vscode.workspace.openTextDocument(document.uri, { encoding });
    if (document.encoding !== encoding) break;
    const done = vscode.l10n.t(
      'It was reopened as {0}, which keeps them all. If letters look wrong, choose its real encoding.',
      name,
    );
    warn(`${cause} ${done}`, {
      [vscode.l10n.t('Choose Encoding…')]: () =>
        showFile(document.uri).then(() => vscode.commands.executeCommand('workbench.action.editor.changeEncoding')),
    });
    return text;
  }
  throw new Refusal(`${cause} ${vscode.l10n.t('No other encoding keeps them, so nothing was written.')}`);
}

/** Makes sure that a save will keep the file's bytes. It may reopen the document, so read its text only afterwards. */
export async function protectBytes(document: vscode.TextDocument): Promise<void> {
  const last = checked.get(document);
  const sameEncoding = last?.encoding === document.encoding;
  if (!hasFile(document) || (sameEncoding && document.isDirty)) return;
  const stamp = await stampOf(document.uri);
  if (stamp === undefined || (sameEncoding && last.stamp === stamp)) return;
  const bytes = await readBytes(document.uri);
  const text = (await decodeWithoutLoss(bytes, document.encoding)) ?? (await reopenWithoutLoss(document, bytes));
  checked.set(document, { encoding: document.encoding, stamp });
  if (!hasMixedLineEnds(text) || warnedOfLineEnds.has(document)) return;
  warnedOfLineEnds.add(document);
  warn(
    vscode.l10n.t(
      '{0} has mixed line ends, and VS Code makes them all {1} whenever it saves. Marking the file resolved from here puts back those that its repository has.',
      fileName(document.uri),
      vscode.EndOfLine[document.eol],
    ),
  );
}
