import { lineAfter } from '../markers/conflict';
import { readLines, type LineSource } from '../markers/lines';
import type { Study, Versions } from '../merge/study';
import type { Precedent, Situation } from './slide';

/** How many lines are read on each side of a conflict. */
const WINDOW = 200;

/** Gathers what a deck is built from. */
export function situate(
  study: Study,
  text: LineSource,
  path: string | undefined,
  precedents: Precedent[],
  versions?: Versions,
): Situation {
  const start = study.conflict.startLine;
  const end = lineAfter(study.conflict);
  const below = readLines(text, end, end + WINDOW);
  // What follows the file's last line end is no line.
  if (end + WINDOW >= text.lineCount && below.at(-1) === '') below.pop();
  return { study, above: readLines(text, start - WINDOW, start), below, path, precedents, versions };
}
