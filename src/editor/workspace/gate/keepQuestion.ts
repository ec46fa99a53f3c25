import * as vscode from 'vscode';
import type { Side } from '../../../markers/conflict';
import { type SectionName, sideName } from '../../../slides/content';
import { countFiles, listFiles } from '../../platform/counts';
import { confirm, fileName } from '../../platform/messages';
import { describeClashSide, describeProperties } from '../conflictKinds';
import { hasMarkers, type ConflictedFile } from '../files';
import type { Risk } from './safetyNet';

/** What keeping one side of some files would cost. */
export interface KeepCost {
  files: ConflictedFile[];
  /** The files that the side does not have. */
  deleted: vscode.Uri[];
  /** How many of the other side's changes merged cleanly. */
  cleanChanges: number;
  /** One for each repository. */
  risks: Risk[];
}

export function nameOfSide(side: Side | number): SectionName {
  return typeof side === 'number' ? sideName(side) : side;
}

export function nameOfFiles(files: { uri: vscode.Uri }[]): string {
  return files.length === 1 ? fileName(files[0].uri) : countFiles(files.length);
}

/**
 * Says what keeping a side would lose, and cancels the command unless the user agrees. There is no question where the
 * choice says it all: one of two binary files or of two names, with no edits at stake.
 */
export async function askBeforeKeeping(
  { files, deleted, cleanChanges, risks }: KeepCost,
  side: Side | number,
): Promise<'whole files' | 'conflicts only'> {
  const withOwnWork = risks.filter(({ own }) => own.length > 0);
  const withProperties = files.filter(({ properties }) => properties);
  const isPlainChoice = deleted.length + withOwnWork.length + withProperties.length === 0;
  if (isPlainChoice && !files.some(({ kind }) => kind === 'text')) return 'whole files';

  const name = nameOfFiles(files);
  const gone = new Set(deleted.map(String));
  const onlyDeletes = gone.size === files.length && files.every(({ uri }) => gone.has(uri.toString()));
  const other = side === 'ours' ? 'theirs' : 'ours';
  const properties = [...new Set(withProperties.flatMap((file) => file.properties ?? []))];
  const details = [
    cleanChanges === 1 && vscode.l10n.t('That loses 1 change of {0} that merged cleanly.', other),
    cleanChanges > 1 && vscode.l10n.t('That loses {0} changes of {1} that merged cleanly.', cleanChanges, other),
    deleted.length > 0 && !onlyDeletes && vscode.l10n.t('It deletes {0}.', listFiles(deleted)),
    withProperties.length > 0 &&
      vscode.l10n.t('It also decides the {0} of {1}.', describeProperties(properties), nameOfFiles(withProperties)),
    ...(withOwnWork.length > 0 ? withOwnWork : risks.slice(0, 1)).map(({ sentence }) => sentence),
  ];
  const inConflicts = vscode.l10n.t('Take {0} in the Conflicts Only', nameOfSide(side));
  const answer = await confirm(
    onlyDeletes ? vscode.l10n.t('Delete {0}?', name) : vscode.l10n.t('Replace {0} with {1}?', name, nameOfSide(side)),
    details.filter(Boolean).join(' '),
    ...(files.some(hasMarkers) ? [inConflicts] : []),
    onlyDeletes ? vscode.l10n.t('Delete') : vscode.l10n.t('Replace'),
  );
  return answer === inConflicts ? 'conflicts only' : 'whole files';
}

/** For the message afterwards. */
export function describeKept(files: ConflictedFile[], side: Side | number): string {
  const [{ clash }] = files;
  if (files.length > 1 || !clash || clash.ours.path === clash.theirs.path || typeof side === 'number')
    return vscode.l10n.t('Kept {0} of {1}.', nameOfSide(side), nameOfFiles(files));
  return vscode.l10n.t('Kept the name {0}.', describeClashSide(clash, side));
}
