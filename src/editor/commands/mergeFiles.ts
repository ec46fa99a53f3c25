import * as vscode from 'vscode';
import { merge } from '../../merge/merge';
import { protectBytes } from '../platform/bytes';
import { countConflicts } from '../platform/counts';
import { openDocumentAt, tryOpenAsText } from '../platform/editors';
import { fileName, inform, Refusal, withoutIcons } from '../platform/messages';
import type { FileReplacer } from '../workspace/gate/replacer';
import { fileArgument, type Args } from './arguments';
import type { Parts } from './parts';

const ROLES = ['base', 'ours', 'theirs'] as const;

function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

async function openText(uri: vscode.Uri): Promise<vscode.TextDocument> {
  const name = vscode.workspace.asRelativePath(uri);
  if (!openDocumentAt(uri)?.isUntitled && !(await exists(uri))) {
    throw new Refusal(vscode.l10n.t('{0} does not exist, so nothing was merged.', name));
  }
  const document = await tryOpenAsText(uri);
  if (!document || document.getText().includes('\0')) {
    throw new Refusal(vscode.l10n.t('{0} is binary, a folder or over 50 MB, so nothing was merged.', name));
  }
  // Bytes that were lost in reading an input would be missing from the result.
  await protectBytes(document);
  return document;
}

async function showResult(
  replacer: FileReplacer,
  text: string,
  like: vscode.TextDocument,
  output?: vscode.Uri,
): Promise<vscode.TextEditor> {
  const { languageId: language, encoding } = like;
  if (!output) {
    return vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ content: text, language, encoding }),
    );
  }
  if (!(await exists(output))) {
    await replacer.create(output, text, encoding);
    return vscode.window.showTextDocument(await vscode.workspace.openTextDocument(output, { encoding }), {
      preview: false,
    });
  }
  const document = await openText(output);
  const editor = await vscode.window.showTextDocument(document, { preview: false });
  await replacer.replace(document, text);
  return editor;
}

/** Merges three files that the user names, and locks the first conflict. */
export class MergeFilesCommand {
  constructor(private readonly parts: Parts<'controller' | 'queue' | 'navigator' | 'replacer'>) {}

  /** The three files: from the arguments, else from the Explorer's selection, else from a dialog. */
  private async chooseFiles(args: Args): Promise<vscode.Uri[]> {
    const { queue } = this.parts;
    let selected = Array.isArray(args.selected) ? (args.selected as vscode.Uri[]) : [];
    if (selected.length > 0 && selected.length !== ROLES.length) {
      throw new Refusal(vscode.l10n.t('Select three files to merge, not {0}.', selected.length));
    }
    const chosen: vscode.Uri[] = [];
    for (const role of ROLES) {
      const title = vscode.l10n.t('Which file is {0}?', role);
      const items = selected.map((uri) => ({ label: withoutIcons(vscode.workspace.asRelativePath(uri)), uri }));
      const uri =
        fileArgument(args, role) ??
        (items.length > 1 ? await queue.pick(items, { title }) : items.at(0))?.uri ??
        (await vscode.window.showOpenDialog({ title }))?.[0];
      if (!uri) throw new vscode.CancellationError();
      selected = selected.filter((other) => other !== uri);
      chosen.push(uri);
    }
    return chosen;
  }

  async run(args: Args): Promise<void> {
    const output = fileArgument(args, 'output');
    const uris = await this.chooseFiles(args);
    await this.parts.controller.restore();
    const [base, ours, theirs] = await Promise.all(uris.map(openText));
    const labels = { base: fileName(base.uri), ours: fileName(ours.uri), theirs: fileName(theirs.uri) };
    const { text, conflicts } = merge(base.getText(), ours.getText(), theirs.getText(), { style: 'diff3', labels });
    const editor = await showResult(this.parts.replacer, text, ours, output);
    inform(
      conflicts > 0
        ? vscode.l10n.t('Merged, with {0} left.', countConflicts(conflicts))
        : vscode.l10n.t('Merged with no conflicts.'),
    );
    if (conflicts > 0) await this.parts.navigator.lockFrom(editor, 0);
  }
}
