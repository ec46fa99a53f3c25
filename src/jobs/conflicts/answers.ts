// The tools with which a coding agent reads and resolves conflicts, in the editor's chat or on the command line.
// A request that cannot be met throws an `Error` that tells the agent what to do instead.
import { createHash } from 'node:crypto';
import type { Conflict } from '../../markers/conflict';
import { sameLines, splitLines } from '../../markers/lines';
import { assess } from '../../slides/changes/judge';
import { addsMarkers } from '../../slides/model/answer';
import type { Situation, Slide } from '../../slides/slide';
import type { ConflictDescription } from './description';

const CONTEXT_LINES = 10;

export interface ListAnswer {
  path: string;
  conflicts: number;
  note?: string;
}

export interface ConflictAnswer extends Pick<Conflict, 'ours' | 'theirs' | 'base'> {
  id: string;
  /** From 1. */
  line: number;
  locked: boolean;
  furtherSides?: string[][];
  titles: Record<string, string>;
  commits: Record<string, string[]>;
  notes: string[];
  above: string[];
  below: string[];
  slides: (Omit<Slide, 'names'> & { slide: number })[];
}

export interface ResolvedAnswer {
  resolved: true;
  dropped: Slide['drops'];
  harmless: Slide['harmless'];
  novel: string[];
  conflictsLeft: number;
  note: string;
}

export function isNotebookPath(path: string): boolean {
  return /\.ipynb$/i.test(path);
}

/** `noMarkers` describes the conflict of a file that has none to resolve. */
export function listedFile(
  path: string,
  conflicts: number,
  state: { generated: boolean; noMarkers?: string },
): ListAnswer {
  const notebook = isNotebookPath(path) ? 'a notebook, which is merged by cell' : undefined;
  const reason = state.generated
    ? 'a generated file, which its own tool should write again'
    : (state.noMarkers ?? notebook);
  return reason ? { path, conflicts: 0, note: `Leave this to the user: ${reason}.` } : { path, conflicts };
}

/** Hexadecimal, so that a command line never takes it for an option. */
export function digest(length: number, ...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, length);
}

/** Changes with the conflict's text, and with the number of its copies, so that it never comes to mean another. */
export function conflictId(file: string, conflicts: Conflict[], conflict: Conflict): string {
  const copies = conflicts.filter(({ found }) => sameLines(found, conflict.found));
  return digest(12, file, conflict.found, copies.indexOf(conflict), copies.length);
}

export function conflictWithId(file: string, conflicts: Conflict[], id: string): Conflict {
  const conflict = conflicts.find((candidate) => conflictId(file, conflicts, candidate) === id);
  if (!conflict) throw new Error('That id is stale: the conflict has changed or is resolved. Read the conflict again.');
  return conflict;
}

export function conflictAt(conflicts: Conflict[], index: unknown): Conflict {
  const conflict = typeof index === 'number' ? (conflicts[index] as Conflict | undefined) : undefined;
  if (!conflict) throw new Error(`\`index\` counts from 0, and the file has ${conflicts.length} conflicts now.`);
  return conflict;
}

export function conflictAnswer(
  state: Pick<ConflictAnswer, 'id' | 'locked'>,
  { analysis, above, below }: Situation,
  slides: Slide[],
  { sections, notes }: ConflictDescription,
): ConflictAnswer {
  const { ours, theirs, base, sides, startLine } = analysis.conflict;
  return {
    ...{ ...state, line: startLine + 1, ours, theirs, base },
    furtherSides: sides.length > 2 ? sides.slice(2) : undefined,
    titles: Object.fromEntries(sections.map(({ name, title }) => [name, title])),
    commits: Object.fromEntries(sections.map(({ name, commits }) => [name, commits.map(({ subject }) => subject)])),
    ...{ notes, above: above.slice(-CONTEXT_LINES), below: below.slice(0, CONTEXT_LINES) },
    slides: slides.map(({ label, lines, likelihood, drops, harmless, novel }, index) => {
      return { slide: index + 1, label, lines, likelihood, drops, harmless, novel };
    }),
  };
}

export function slideAt<Item>(slides: Item[], number: unknown): Item {
  const chosen = typeof number === 'number' ? (slides[number - 1] as Item | undefined) : undefined;
  if (chosen === undefined) throw new Error(`\`slide\` counts from 1, and this deck has ${slides.length}.`);
  return chosen;
}

export function linesGiven(lines: unknown): string[] {
  if (!Array.isArray(lines) || !lines.every((line) => typeof line === 'string')) {
    throw new Error('`lines` must be an array of strings, without line ends.');
  }
  return lines.flatMap((line) => (line === '' ? line : splitLines(line)));
}

export function requireNoMarkers(conflict: Conflict, lines: string[]): void {
  if (addsMarkers(conflict, lines)) throw new Error('The new text holds a conflict marker.');
}

export function resolvedAnswer(
  { analysis, surroundings }: Situation,
  lines: string[],
  after: Pick<ResolvedAnswer, 'conflictsLeft' | 'note'>,
): ResolvedAnswer {
  const { drops, harmless, novel } = assess(analysis.conflict, lines, surroundings);
  return { resolved: true, dropped: drops, harmless, novel: novel.map((index) => lines[index]), ...after };
}
