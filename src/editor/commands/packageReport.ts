import * as vscode from 'vscode';
import type { Versions } from '../../merge/analysis';
import { lostUpgrades, packageChanges, type PackageChange, type PackageReader } from '../../formats/lockFiles/packages';
import { log, showLog } from '../platform/log';
import { fileName, warn, type Actions } from '../platform/messages';
import { tellWithUndo } from '../platform/news';

const MOST_NAMED = 4;

function describeChange({ name, from, to }: PackageChange): string {
  if (from === undefined) return `+ ${name} ${to}`;
  return to === undefined ? `− ${name} ${from}` : `${name} ${from} → ${to}`;
}

/** Names the first few after the heading, and logs them all. */
function summarize(heading: string, changes: PackageChange[]): string {
  // A version that a side had and the result lacks matters more than one that is added.
  const all = changes.toSorted((a, b) => Number(!a.from) - Number(!b.from)).map(describeChange);
  const named = all.slice(0, MOST_NAMED);
  if (all.length > MOST_NAMED) named.push(vscode.l10n.t('{0} more', all.length - MOST_NAMED));
  log('info', [heading, ...all].join('\n  '));
  return `${heading} ${named.join('; ') || vscode.l10n.t('no package changed')}.`;
}

/** Says that the file is regenerated, and in which packages `result` differs from each side. */
export function reportPackages(
  uri: vscode.Uri,
  read: PackageReader | undefined,
  versions: Versions,
  result: string,
  undo: Actions,
): void {
  const sides = ['ours', 'theirs'] as const;
  const sentences = sides.flatMap((side) => {
    const changes = read && packageChanges(read, versions[side], result);
    return changes ? summarize(vscode.l10n.t('Against {0}:', side), changes) : [];
  });
  const actions = sentences.length > 0 ? { ...undo, [vscode.l10n.t('Show All')]: showLog } : undo;
  tellWithUndo([vscode.l10n.t('{0} is regenerated.', fileName(uri)), ...sentences].join(' '), actions);
  for (const side of sides) {
    const lost = read ? lostUpgrades(read, versions, side, result) : [];
    const heading = vscode.l10n.t('{0} goes back on versions that {1} had chosen:', fileName(uri), side);
    if (lost.length > 0) warn(summarize(heading, lost), actions);
  }
}
