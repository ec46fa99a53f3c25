import { replaceConflicts } from '../markers/conflict';
import { LINE_END, sameLines, splitLines } from '../markers/lines';
import { parse } from '../markers/parse';
import type { Versions } from './analysis';
import { merge } from './merge';

/**
 * The versions as far as a file's markers tell them: each also has the other side's changes that merged cleanly. The
 * base is empty unless every conflict has one. Undefined for a file without conflicts between two sides.
 */
export function versionsFromMarkers(text: string): Versions | undefined {
  const conflicts = parse(text);
  if (conflicts.length === 0 || conflicts.some(({ sides }) => sides.length !== 2)) return undefined;
  const lines = text.split(LINE_END);
  const hasBase = conflicts.every(({ base }) => base !== null);
  const version = (name: 'base' | 'ours' | 'theirs'): string =>
    replaceConflicts(lines, conflicts, (conflict) => conflict[name] ?? []).join(LINE_END.exec(text)?.[0]);
  return { base: hasBase ? version('base') : '', ours: version('ours'), theirs: version('theirs') };
}

/** Whether the text is these versions merged by lines and no more, so that merging them anew loses nobody's work. */
export function isPlainMerge(text: string, { base, ours, theirs }: Versions): boolean {
  const marked = versionsFromMarkers(text);
  return (['ours', 'theirs'] as const).every(
    (favor) => marked && sameLines(splitLines(marked[favor]), splitLines(merge(base, ours, theirs, { favor }).text)),
  );
}
