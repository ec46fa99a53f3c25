import { replaceConflicts } from '../../../markers/conflict';
import { readLines } from '../../../markers/lines';
import { parse } from '../../../markers/parse';
import type { VersionCache } from '../../documents/versionCache';
import type { ActiveLock } from '../../lock/activeLock';

export const COMPARABLE = ['ours', 'base', 'theirs', 'shown'] as const;
export type Comparable = (typeof COMPARABLE)[number];

/** The file as it is now, with one section in place of each conflict. Undefined if a conflict has no known base. */
export function withSection(
  versionCache: VersionCache,
  lock: ActiveLock,
  name: 'ours' | 'base' | 'theirs',
): string | undefined {
  const text = lock.textAsFound();
  const lines = readLines(text, 0, text.lineCount);
  const conflicts = parse(lines.join('\n'), versionCache.known(lock.document)).map(
    (parsed) => versionCache.analyze(lock.document, parsed, text).conflict,
  );
  if (conflicts.some((conflict) => !conflict[name])) return undefined;
  return replaceConflicts(lines, conflicts, (it) => (it.ambiguous ? it.found : (it[name] ?? []))).join('\n');
}

/** Undefined for a base that is not known. */
export function textToCompare(
  versionCache: VersionCache,
  lock: ActiveLock,
  name: Comparable,
  whole: boolean,
): string | undefined {
  if (whole) {
    if (name === 'shown') return lock.document.getText();
    return versionCache.known(lock.document)?.versions?.[name] ?? withSection(versionCache, lock, name);
  }
  const lines = name === 'shown' ? lock.shown.lines : lock.analysis.conflict[name];
  return lines?.map((line) => `${line}\n`).join('');
}
