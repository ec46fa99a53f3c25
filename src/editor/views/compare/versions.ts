import { lineAfter } from '../../../markers/conflict';
import { readLines } from '../../../markers/lines';
import { parse } from '../../../markers/parse';
import type { VersionCache } from '../../documents/versionCache';
import type { ActiveLock } from '../../lock/activeLock';

export const COMPARABLE = ['ours', 'base', 'theirs', 'shown'] as const;
export type Comparable = (typeof COMPARABLE)[number];

/** The whole file as one side, or the base, has it. Without a repository it is put together from the markers. */
function wholeFile(versionCache: VersionCache, lock: ActiveLock, name: 'ours' | 'base' | 'theirs'): string | undefined {
  const versions = versionCache.known(lock.document)?.versions;
  if (versions) return versions[name];
  const text = lock.textAsFound();
  const lines = readLines(text, 0, text.lineCount);
  const pieces: string[][] = [];
  let from = 0;
  for (const conflict of parse(lines.join('\n'))) {
    const section = conflict[name];
    if (!section) return undefined;
    pieces.push(lines.slice(from, conflict.startLine), conflict.ambiguous ? conflict.found : section);
    from = lineAfter(conflict);
  }
  return [...pieces, lines.slice(from)].flat().join('\n');
}

/** Undefined for a base that is not known. */
export function textToCompare(
  versionCache: VersionCache,
  lock: ActiveLock,
  name: Comparable,
  whole: boolean,
): string | undefined {
  if (whole) return name === 'shown' ? lock.document.getText() : wholeFile(versionCache, lock, name);
  const lines = name === 'shown' ? lock.shown.lines : lock.analysis.conflict[name];
  return lines?.map((line) => `${line}\n`).join('');
}
