import * as vscode from 'vscode';
import type { Versions } from '../../merge/analysis';
import { packageChanges, type PackageChange, type PackageReader } from '../../formats/lockFiles/packages';
import { log, showLog } from '../platform/log';
import { inform } from '../platform/messages';

const MOST_NAMED = 4;

function describeChange({ name, from, to }: PackageChange): string {
  if (from === undefined) return `+ ${name} ${to}`;
  return to === undefined ? `− ${name} ${from}` : `${name} ${from} → ${to}`;
}

/** Follows `news` with the packages in which `result` differs from each side. */
export function reportPackages(
  news: string,
  read: PackageReader | undefined,
  versions: Versions,
  result: string,
): void {
  const sentences = (['ours', 'theirs'] as const).flatMap((side) => {
    const found = read && packageChanges(read, versions[side], result);
    if (!found) return [];
    // A version that a side had and the result lacks matters more than one that is added.
    const changes = found.toSorted((a, b) => Number(!a.from) - Number(!b.from)).map(describeChange);
    const named = changes.slice(0, MOST_NAMED);
    if (changes.length > MOST_NAMED) named.push(vscode.l10n.t('{0} more', changes.length - MOST_NAMED));
    log('info', vscode.l10n.t('Against {0}: {1}', side, ['', ...changes].join('\n  ')));
    return vscode.l10n.t('Against {0}: {1}.', side, named.join('; ') || vscode.l10n.t('no package changed'));
  });
  // VS Code cuts a notification without a button to one line.
  inform([news, ...sentences].join(' '), sentences.length > 0 ? { [vscode.l10n.t('Show All')]: showLog } : {});
}
