import type { Conflict } from './conflict';
import { BaseLabels } from './dialects/sameChange';
import { USUAL_SIZE } from './marker';
import type { Problem } from './problem';
import { MARKER_SIGNS } from './signs';
import { askedSize, survey, type ParseOptions } from './survey';

/** One quick search. If it says no, the text has neither conflicts nor problems. */
export function mayHoldMarkers(text: string, options: ParseOptions = {}): boolean {
  return (askedSize(options) ?? USUAL_SIZE) < USUAL_SIZE || MARKER_SIGNS.test(text);
}

/** The conflicts of a text and what is wrong with its other markers, each in the order of the text. */
export function scan(text: string, options: ParseOptions = {}): { conflicts: Conflict[]; problems: Problem[] } {
  if (!mayHoldMarkers(text, options)) return { conflicts: [], problems: [] };
  const { conflicts, problems } = survey(text, options);
  const baseLabels = new BaseLabels();
  for (const conflict of conflicts) baseLabels.count(conflict, 1);
  return { conflicts: conflicts.map((conflict) => baseLabels.apply(conflict)), problems };
}

export function parse(text: string, options?: ParseOptions): Conflict[] {
  return scan(text, options).conflicts;
}
