import * as vscode from 'vscode';
import { sideName } from '../../slides/content';
import type { NamedSide } from '../../vcs/repository';
import { withoutIcons } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';

/** Asks which of three or more sides of a whole file to keep. Gives its index, or undefined for "as it is". */
export async function pickOfManySides(
  queue: CommandQueue,
  uri: vscode.Uri,
  sides: NamedSide[],
): Promise<number | undefined> {
  const choices = sides.map(({ name = '', exists }, index) => ({
    label: exists
      ? vscode.l10n.t('Keep {0}', sideName(index))
      : vscode.l10n.t('Keep {0}: delete the file', sideName(index)),
    description: withoutIcons(name),
    index,
  }));
  const asItIs = { label: vscode.l10n.t('Mark resolved as it is'), index: undefined };
  const title = vscode.l10n.t('{0}: a conflict of {1} sides', vscode.workspace.asRelativePath(uri), sides.length);
  return (await queue.pick([...choices, asItIs], { title: withoutIcons(title) })).index;
}
