import * as vscode from 'vscode';
import type { Side } from '../../markers/conflict';
import { openDocumentAt } from '../platform/editors';
import { fileName, Refusal, withoutIcons } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { deletes, describeKind } from './conflictKinds';
import type { ConflictedFile } from './files';

type Choice = vscode.QuickPickItem & { side?: Side };

/** Gives undefined for "as it is". */
async function pickSide(queue: CommandQueue, { uri, kind, repository }: ConflictedFile): Promise<Side | undefined> {
  const operation = await repository?.operation();
  const sides = (['ours', 'theirs'] as const).map((side): Choice => {
    const notes = [operation?.names[side], operation?.own === side && vscode.l10n.t('your work')].filter(Boolean);
    const label = deletes(kind, side)
      ? vscode.l10n.t('Keep {0}: delete the file', side)
      : vscode.l10n.t('Keep {0}', side);
    return { label, description: withoutIcons(notes.join(', ')), side };
  });
  const asItIs: Choice = { label: vscode.l10n.t('Mark resolved as it is') };
  const title = withoutIcons(`${vscode.workspace.asRelativePath(uri)}: ${describeKind(kind)}`);
  return (await queue.pick(kind === 'text' ? [asItIs, ...sides] : [...sides, asItIs], { title })).side;
}

/** Asks before a file is deleted, or text that the user may have worked on is replaced. */
async function confirm({ uri, kind }: ConflictedFile, side: Side): Promise<void> {
  const deleting = deletes(kind, side);
  if (!deleting && kind !== 'text' && kind !== 'tree') return;
  const question = deleting
    ? vscode.l10n.t('Delete {0}?', fileName(uri))
    : vscode.l10n.t('Replace {0} with {1}? It is deleted if that side has no such file.', fileName(uri), side);
  const yes = deleting ? vscode.l10n.t('Delete') : vscode.l10n.t('Replace');
  if ((await vscode.window.showWarningMessage(question, { modal: true }, yes)) !== yes)
    throw new vscode.CancellationError();
}

/** Settles a whole file by keeping one side's version. False if the user chose to mark it resolved as it is. */
export async function keepSide(queue: CommandQueue, file: ConflictedFile, given?: Side): Promise<boolean> {
  const side = given ?? (await pickSide(queue, file));
  if (!side) return false;
  if (openDocumentAt(file.uri)?.isDirty) {
    throw new Refusal(vscode.l10n.t('{0} has unsaved changes. Save or revert it first.', fileName(file.uri)));
  }
  await confirm(file, side);
  await file.repository?.keep(file.uri.fsPath, side);
  return true;
}
