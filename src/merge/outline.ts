import { lineAfter, type Side } from '../markers/conflict';
import { BOM, type LineRange, sameLines, splitLines, withoutBom } from '../markers/lines';
import { parse } from '../markers/parse';
import type { Versions } from './analysis';
import { mergeRegions, type Region, within } from './regions';
import type { Sections } from './sharedLines';

type Files = Record<keyof Sections, readonly string[]>;

/** A change that merged without a conflict. */
export interface CleanChange {
  /** Both, where they made the same change. */
  sides: Side[];
  /** Its lines in the outline. */
  range: LineRange;
  /** The lines that it replaced. */
  base: string[];
}

/** The merged lines before the first conflict, between two, or after the last. */
export interface Stretch {
  range: LineRange;
  changes: CleanChange[];
}

/** The merged file with ours and then theirs in place of each conflict, so that most resolutions match part of it. */
export interface Outline {
  lines: string[];
  conflicts: Sections[];
  /** One more than there are conflicts. The first and the last can be empty. */
  stretches: Stretch[];
}

const SIDES: Record<Region['kind'], Side[]> = {
  unchanged: [],
  ours: ['ours'],
  theirs: ['theirs'],
  same: ['ours', 'theirs'],
  conflict: ['ours', 'theirs'],
};

export function outlineMerge(files: Files, regions: readonly Region[]): Outline {
  const lines: string[] = [];
  let stretch: Stretch = { range: { start: 0, end: 0 }, changes: [] };
  const outline: Outline = { lines, conflicts: [], stretches: [stretch] };
  for (const region of regions) {
    const { kind } = region;
    const part = (name: keyof Sections): string[] => within(files[name], region[name]);
    const start = lines.length;
    const added = kind === 'conflict' ? part('ours').concat(part('theirs')) : part(kind === 'theirs' ? kind : 'ours');
    for (const line of added) lines.push(line);
    const end = lines.length;
    if (kind === 'conflict') {
      outline.conflicts.push({ ours: part('ours'), base: part('base'), theirs: part('theirs') });
      outline.stretches.push((stretch = { range: { start: end, end }, changes: [] }));
      continue;
    }
    stretch.range.end = end;
    // The regions may come from comparing line ends too.
    if (kind !== 'unchanged' && !sameLines(added, part('base'))) {
      stretch.changes.push({ sides: SIDES[kind], range: { start, end }, base: part('base') });
    }
  }
  return outline;
}

export function outlineVersions(versions: Versions): Outline {
  const [base, ours, theirs] = [versions.base, versions.ours, versions.theirs].map(read);
  const regions = mergeRegions(base.tokens, ours.tokens, theirs.tokens);
  return outlineMerge({ base: base.lines, ours: ours.lines, theirs: theirs.lines }, regions);
}

/**
 * The conflicts must be those that the user was shown. So `tokens` are the lines as git compares them, with their ends
 * and the byte order mark.
 */
function read(text: string): { lines: string[]; tokens: string[] } {
  const lines = splitLines(withoutBom(text));
  const tokens = text.includes('\r') ? text.split(/\n|\r(?!\n)/, lines.length) : lines.slice();
  if (lines.length === 0) return { lines, tokens };
  if (text.startsWith(BOM)) tokens[0] = BOM + withoutBom(tokens[0]);
  if (!/[\r\n]/.test(text.slice(-1))) tokens[lines.length - 1] += '\n';
  return { lines, tokens };
}

/** The outline of a text with markers, which does not show what merged cleanly. */
export function outlineMarked(text: string): Outline {
  const lines = splitLines(withoutBom(text));
  const conflicts = parse(text);
  const starts = [0, ...conflicts.map(lineAfter)];
  return {
    lines,
    conflicts: conflicts.map(({ ours, base, theirs }) => ({ ours, base: base ?? [], theirs })),
    stretches: starts.map((start, index) => ({
      range: { start, end: conflicts.at(index)?.startLine ?? lines.length },
      changes: [],
    })),
  };
}

/** The lines of a stretch without some of its changes, which are given in order. */
export function withoutChanges(outline: Outline, { range }: Stretch, changes: readonly CleanChange[]): string[] {
  const lines: string[] = [];
  let next = range.start;
  for (const change of changes) {
    while (next < change.range.start) lines.push(outline.lines[next++]);
    for (const line of change.base) lines.push(line);
    next = change.range.end;
  }
  while (next < range.end) lines.push(outline.lines[next++]);
  return lines;
}
