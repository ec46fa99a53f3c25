import type { LineRange } from './lines';

export type Side = 'ours' | 'theirs';

export interface Labels {
  ours?: string;
  base?: string;
  theirs?: string;
  /** Every side's and base's label, where there are more than two sides. */
  sides?: string[];
  bases?: string[];
  /** The text of opening and closing markers that name no side, and of a proposal's marker. */
  start?: string;
  end?: string;
  suggested?: string;
}

/** A run of lines between markers. Its range counts the lines of the file. */
export interface Section extends LineRange {
  /** A `diff` holds a side and a base at once, each line prefixed with a space, `-` or `+`. */
  role: 'side' | 'base' | 'diff' | 'proposal';
  /** Which of `sides` (for a side or a diff) or of `bases` it holds. */
  index: number;
  /** The marker line that heads it. */
  header: number;
}

/** Which sides and bases end the file without a line end. */
export interface Unterminated {
  sides: boolean[];
  bases: boolean[];
  /** Jujutsu from 0.38: the closing marker has no line end, and each version that has one shows an extra blank line. */
  padded?: boolean;
}

export interface Conflict {
  startLine: number;
  /** Inclusive. */
  endLine: number;
  dialect: string;
  /** The first and second of `sides`. */
  ours: string[];
  theirs: string[];
  /** The first of `bases`. An empty base is `[]`; `null` means the markers hold none. */
  base: string[] | null;
  sides: string[][];
  bases: string[][];
  labels: Labels;
  /** The text allows another reading; `readings` lists them all. */
  ambiguous: boolean;
  markerSize: number;
  markerLines: number[];
  /** In the order of the text. */
  sections: Section[];
  /** The lines exactly as found, from `startLine`: what a resolution replaces. Sapling's proposal runs past `endLine`. */
  found: string[];
  /** The tool's own resolution, which is part of no side. */
  proposal?: string[];
  /** The dialect does not say which side is local: ours and theirs mean only first and second. */
  unordered?: boolean;
  /** Present on an ambiguous conflict that ends the file, where some readings may have glued markers. */
  endsText?: boolean;
  /** Present where the conflict ends the file and some version of it has no final line end. */
  unterminated?: Unterminated;
}

/** The line after the last one that a resolution replaces. */
export function lineAfter(conflict: Conflict): number {
  return conflict.startLine + conflict.found.length;
}

/** The same conflict, `distance` lines further down. */
export function moved(conflict: Conflict, distance: number): Conflict {
  if (distance === 0) return conflict;
  return {
    ...conflict,
    startLine: conflict.startLine + distance,
    endLine: conflict.endLine + distance,
    markerLines: conflict.markerLines.map((line) => line + distance),
    sections: conflict.sections.map((section) => ({
      ...section,
      header: section.header + distance,
      start: section.start + distance,
      end: section.end + distance,
    })),
  };
}

/** The lines of a file, with what `replace` gives in place of each of its conflicts. */
export function replaceConflicts(
  lines: readonly string[],
  conflicts: readonly Conflict[],
  replace: (conflict: Conflict) => string[],
): string[] {
  const runs = conflicts.flatMap((conflict, index) => [
    replace(conflict),
    lines.slice(lineAfter(conflict), conflicts.at(index + 1)?.startLine),
  ]);
  return [lines.slice(0, conflicts.at(0)?.startLine), ...runs].flat();
}
