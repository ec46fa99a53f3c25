import * as vscode from 'vscode';
import type { Side } from '../../markers/conflict';
import { withoutIcons } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { deletes, describeKind } from './conflictKinds';
import type { ConflictedFile } from './files';

type Choice = vscode.QuickPickItem & { side?: Side };

/** Asks which side of a whole file to keep. Gives undefined for "as it is". */
export async function pickSide(
  queue: CommandQueue,
  { uri, kind, repository }: ConflictedFile,
): Promise<Side | undefined> {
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
