import { lineAfter } from '../markers/conflict';
import { readLines, type LineSource } from '../markers/lines';
import type { ConflictAnalysis, Versions } from '../merge/analysis';
import { surroundingsOf } from './changes/layout';
import type { Precedent, Situation } from './slide';

/** How many lines are read on each side of a conflict. */
const WINDOW = 200;

/** Gathers what a deck is built from. */
export function situate(
  analysis: ConflictAnalysis,
  text: LineSource,
  path: string | undefined,
  precedents: Precedent[],
  versions?: Versions,
): Situation {
  const start = analysis.conflict.startLine;
  const end = lineAfter(analysis.conflict);
  const below = readLines(text, end, end + WINDOW);
  // What follows the file's last line end is no line.
  if (end + WINDOW >= text.lineCount && below.at(-1) === '') below.pop();
  const surroundings = surroundingsOf(text, start, path);
  return { analysis, above: readLines(text, start - WINDOW, start), below, surroundings, precedents, versions };
}
