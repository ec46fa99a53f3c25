import * as vscode from 'vscode';
import { merge } from '../../../merge/merge';
import type { VersionCache } from '../../documents/versionCache';
import { fileName, Refusal } from '../../platform/messages';
import type { VirtualDocuments } from './virtualDocuments';

/** Shows what git's rerere did to a file: its conflicts on the left, and the file itself on the right. */
export async function showResolution(
  versionCache: VersionCache,
  texts: VirtualDocuments,
  uri: vscode.Uri,
): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const { versions, operation } = await versionCache.wait(document);
  if (!versions) throw new Refusal(vscode.l10n.t('No repository has the versions that were merged into this file.'));
  const { text } = merge(versions.base, versions.ours, versions.theirs, { style: 'diff3', labels: operation?.names });
  const title = vscode.l10n.t('{0} (conflicts ↔ resolution)', fileName(uri));
  await vscode.commands.executeCommand('vscode.diff', await texts.put(document, 'conflicts', text), uri, title);
}
