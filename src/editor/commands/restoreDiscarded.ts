import * as vscode from 'vscode';
import { KEPT_DAYS } from '../../jobs/discarded/store';
import { listFiles } from '../platform/counts';
import { Refusal, refuseToolFailure, withoutIcons } from '../platform/messages';
import { uriOf } from '../workspace/gate/restorer';
import type { Args } from './arguments';
import type { Parts } from './parts';

/** An Undo button passes the `copy` that it stands for. */
export async function restoreDiscarded(
  { queue, controller, safetyNet, restorer }: Parts<'queue' | 'controller' | 'safetyNet' | 'restorer'>,
  { copy }: Args,
): Promise<void> {
  const all = await safetyNet.store.list().catch(refuseToolFailure);
  const wanted = all.filter(({ folder }) => copy === undefined || folder === copy);
  if (wanted.length === 0)
    throw new Refusal(vscode.l10n.t('No step has discarded anything in the last {0} days.', KEPT_DAYS));
  const items = wanted.map((kept) => {
    const { title, time, files, stash, root } = kept.record;
    return {
      kept,
      label: withoutIcons(title),
      description: withoutIcons([new Date(time).toLocaleString(vscode.env.language), root].filter(Boolean).join(' · ')),
      detail: withoutIcons([stash?.message, listFiles(files.map(uriOf))].filter(Boolean).join(' · ')),
    };
  });
  const options = { placeHolder: vscode.l10n.t('Which work should be brought back?'), matchOnDetail: true };
  const { kept } = copy === undefined ? await queue.pick(items, options) : items[0];
  await controller.restore();
  await restorer.restore(kept);
}
