import { lineAfter, type Side } from '../markers/conflict';
import { BOM, type LineRange, sameLines, splitLines, withoutBom } from '../markers/lines';
import { parse } from '../markers/parse';
import type { Versions } from './analysis';
import { mergeRegions, within } from './regions';
import type { MergedPiece, Sections } from './sharedLines';
import { FileVersion } from './version';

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

/** Merges three files. They are compared by `tokens`, of which each line has one. */
export function outlineMerge(files: Files, tokens: Files = files): Outline {
  const lines: string[] = [];
  let stretch: Stretch = { range: { start: 0, end: 0 }, changes: [] };
  const outline: Outline = { lines, conflicts: [], stretches: [stretch] };
  for (const region of mergeRegions(tokens.base, tokens.ours, tokens.theirs)) {
    const { kind } = region;
    const part = (name: keyof Sections): string[] => within(files[name], region[name]);
    const start = lines.length;
    const added = kind === 'conflict' ? part('ours').concat(part('theirs')) : part(kind === 'theirs' ? kind : 'ours');
    for (const line of added) lines.push(line);
    const end = lines.length;
    if (kind === 'conflict') {
      outline.conflicts.push(byVersion(part));
      outline.stretches.push((stretch = { range: { start: end, end }, changes: [] }));
      continue;
    }
    stretch.range.end = end;
    // Tokens can differ where the lines do not, as in their line ends.
    if (kind !== 'unchanged' && !sameLines(added, part('base'))) {
      stretch.changes.push({
        sides: kind === 'same' ? ['ours', 'theirs'] : [kind],
        range: { start, end },
        base: part('base'),
      });
    }
  }
  return outline;
}

export function byVersion<Value>(valueOf: (name: keyof Sections) => Value): Record<keyof Sections, Value> {
  return { ours: valueOf('ours'), base: valueOf('base'), theirs: valueOf('theirs') };
}

/** Reviewing and marking a file ask for its outline several times in a row. */
const outlines = new WeakMap<Versions, { key: unknown[]; outline: Outline }>();

/**
 * To git, a changed line end or byte order mark is a changed line, and can be a conflict. VS Code's merge editor never
 * sees either, and so finds the conflicts that this does with `ignoreLineEnds`. Callers share the result.
 */
export function outlineVersions(versions: Versions, { ignoreLineEnds = false } = {}): Outline {
  const texts = [versions.base, versions.ours, versions.theirs];
  const isPlain = ignoreLineEnds || !texts.some((text) => text.includes('\r') || text.startsWith(BOM));
  const key = [...texts, isPlain];
  const known = outlines.get(versions);
  if (known?.key.every((part, index) => part === key[index])) return known.outline;
  const files = byVersion((name) => new FileVersion(versions[name]));
  const tokens = byVersion((name) => (isPlain ? files[name].tokens : asGitCompares(versions[name], files[name])));
  const lines = byVersion((name) => files[name].lines);
  const outline = outlineMerge(lines, tokens);
  outlines.set(versions, { key, outline });
  return outline;
}

function asGitCompares(text: string, { lines, unterminated }: FileVersion): string[] {
  const tokens = text.split(/\n|\r(?!\n)/, lines.length);
  return unterminated ? tokens.with(-1, `${tokens.at(-1)}\n`) : tokens;
}

/** The merged lines and the conflicts, in turn. */
export function piecesOf({ lines, conflicts, stretches }: Outline): MergedPiece[] {
  return stretches.flatMap(({ range }, index) => [within(lines, range), ...conflicts.slice(index, index + 1)]);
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
