import * as vscode from 'vscode';
import type { Side } from '../../../markers/conflict';
import { countFiles } from '../../platform/counts';
import { confirm, fileName } from '../../platform/messages';
import { deletes } from '../conflictKinds';
import { hasMarkers, type ConflictedFile } from '../files';

/** A file of which one side is to be kept whole, and what that would cost. */
export interface Loss {
  file: ConflictedFile;
  /** It differs from what the merge left, or may. */
  edited: boolean;
  /** The other side's changes that merged cleanly. */
  cleanChanges: number;
}

/** Says what keeping a side would lose, if anything, and asks. It cancels the command unless the user agrees. */
export async function askBeforeKeeping(losses: Loss[], side: Side): Promise<'whole files' | 'conflicts only'> {
  const files = losses.map(({ file }) => file);
  const deleted = files.filter(({ kind }) => deletes(kind, side));
  const edited = losses.some((loss) => loss.edited);
  const mayDelete = files.some(({ kind }) => kind === 'tree');
  if (deleted.length === 0 && !edited && !mayDelete && !files.some(({ kind }) => kind === 'text')) return 'whole files';

  const name = files.length === 1 ? fileName(files[0].uri) : countFiles(files.length);
  const onlyDeletes = deleted.length === files.length;
  const cleanChanges = losses.reduce((sum, loss) => sum + loss.cleanChanges, 0);
  const other = side === 'ours' ? 'theirs' : 'ours';
  const details = [
    cleanChanges === 1 && vscode.l10n.t('That loses 1 change of {0} that merged cleanly.', other),
    cleanChanges > 1 && vscode.l10n.t('That loses {0} changes of {1} that merged cleanly.', cleanChanges, other),
    deleted.length > 0 &&
      !onlyDeletes &&
      vscode.l10n.t('It deletes {0}.', deleted.map(({ uri }) => fileName(uri)).join(', ')),
    mayDelete && vscode.l10n.t('A file that this side does not have is deleted.'),
    edited && vscode.l10n.t('Any edits that were made since the merge are lost.'),
  ];
  const inConflicts = vscode.l10n.t('Take {0} in the Conflicts Only', side);
  const answer = await confirm(
    onlyDeletes ? vscode.l10n.t('Delete {0}?', name) : vscode.l10n.t('Replace {0} with {1}?', name, side),
    details.filter(Boolean).join(' '),
    ...(files.some(hasMarkers) ? [inConflicts] : []),
    onlyDeletes ? vscode.l10n.t('Delete') : vscode.l10n.t('Replace'),
  );
  return answer === inConflicts ? 'conflicts only' : 'whole files';
}
