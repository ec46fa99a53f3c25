import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { Repositories } from '../documents/repositories';
import type { ResolutionStore } from '../documents/resolutionStore';
import { countConflicts } from '../platform/counts';
import { inform, refuseToolFailure, withoutIcons } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { fileArgument, flag, type Args } from './arguments';

export async function forgetResolutions(
  store: ResolutionStore,
  repositories: Repositories,
  queue: CommandQueue,
  args: Args,
): Promise<void> {
  const given = fileArgument(args, 'repository');
  let root = given && ((await repositories.of(given))?.root ?? given.fsPath);
  if (!given && !flag(args, 'all')) {
    await repositories.discover();
    const items = [
      ...repositories.all.map(({ root }) => ({
        root,
        label: withoutIcons(basename(root)),
        description: withoutIcons(root),
      })),
      { root: undefined, label: vscode.l10n.t('All repositories') },
    ];
    ({ root } = await queue.pick(items, {
      placeHolder: vscode.l10n.t('Whose remembered resolutions should be forgotten?'),
    }));
  }
  const count = await store.clear(root).catch(refuseToolFailure);
  inform(vscode.l10n.t('Forgot the resolutions of {0}.', countConflicts(count)));
}
