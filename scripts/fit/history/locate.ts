import { diffArrays } from 'diff';
import { type Conflict, lineAfter } from '../../../src/markers/conflict';
import { sameLines, splitLines } from '../../../src/markers/lines';

/** Stands for text that is not known. No replayed file holds it, since binary files are left out. */
export const UNKNOWN = '\0';
/** A committed edit nearer to a conflict than this may be part of its resolution, so that neither can be told. */
const MIN_CONTEXT = 2;

interface Hunk {
  start: number;
  end: number;
  from: number;
  to: number;
}

/** The lines of a marked text, with each conflict replaced. */
export function replaceConflicts(text: string, conflicts: Conflict[], lines: (index: number) => string[]): string[] {
  const all = splitLines(text);
  const after = (index: number): string[] => all.slice(lineAfter(conflicts[index]), conflicts[index + 1]?.startLine);
  return [...all.slice(0, conflicts[0]?.startLine), ...conflicts.flatMap((_, at) => [...lines(at), ...after(at)])];
}

/** Where `outline` (`start` to `end`) differs from `committed` (`from` to `to`). */
function hunksBetween(outline: string[], committed: string[]): Hunk[] {
  const hunks: Hunk[] = [];
  let [end, to] = [0, 0];
  for (const { added, removed, count } of diffArrays(outline, committed)) {
    if ((added || removed) && hunks.at(-1)?.end !== end) hunks.push({ start: end, end, from: to, to });
    if (!added) end += count;
    if (!removed) to += count;
    if (added || removed) Object.assign(hunks[hunks.length - 1], { end, to });
  }
  return hunks;
}

/** A diff may match the line after a conflict with an equal one inside its resolution; this joins the two parts again. */
function joinInsertions(hunks: Hunk[], committed: string[]): Hunk[] {
  const joined: Hunk[] = [];
  for (const hunk of hunks) {
    const last = joined.at(-1);
    const between = last ? committed.slice(last.to, hunk.from) : [];
    if (last && hunk.start === hunk.end && sameLines(between, committed.slice(hunk.to - between.length, hunk.to))) {
      last.to = hunk.to - between.length;
    } else joined.push({ ...hunk });
  }
  return joined;
}

/** What the commit has in place of each conflict, by index, wherever unchanged lines on both sides show it. */
export function locateResolutions(text: string, conflicts: Conflict[], committed: string[]): Map<number, string[]> {
  const outline = replaceConflicts(text, conflicts, (index) => [`${UNKNOWN}${index}`]);
  const hunks = joinInsertions(hunksBetween(outline, committed), committed);
  const isConflict = ({ start, end }: Hunk): boolean => end - start === 1 && outline[start].startsWith(UNKNOWN);
  const resolutions = new Map<number, string[]>();
  hunks.forEach((hunk, at) => {
    const crowded = [hunks[at - 1], hunks[at + 1]].some(
      (other) => other && !isConflict(other) && Math.max(other.start - hunk.end, hunk.start - other.end) < MIN_CONTEXT,
    );
    const lines = committed.slice(hunk.from, hunk.to);
    const unresolved = lines.some((line) => line === UNKNOWN || /^(<{7}|>{7}) /.test(line));
    if (isConflict(hunk) && !crowded && !unresolved) resolutions.set(Number(outline[hunk.start].slice(1)), lines);
  });
  return resolutions;
}
