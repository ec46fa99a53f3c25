import { lineAfter } from '../markers/conflict';
import type { LineRange, LineSource } from '../markers/lines';
import { diff } from './diff';
import { Projection } from './projection';
import { type Region, within } from './regions';
import type { Sections } from './sharedLines';

type Files = Record<keyof Sections, readonly string[]>;

/** The merged file with ours and then theirs in place of each conflict, so that most resolutions match part of it. */
export interface Outline {
  lines: string[];
  conflicts: { sections: Sections; range: LineRange }[];
}

const UNMATCHED = -1;

export function outlineMerge(files: Files, regions: readonly Region[]): Outline {
  const outline: Outline = { lines: [], conflicts: [] };
  for (const region of regions) {
    const part = (name: keyof Sections): string[] => within(files[name], region[name]);
    const start = outline.lines.length;
    if (region.kind !== 'theirs') for (const line of part('ours')) outline.lines.push(line);
    if (region.kind === 'theirs' || region.kind === 'conflict')
      for (const line of part('theirs')) outline.lines.push(line);
    if (region.kind !== 'conflict') continue;
    const sections = { ours: part('ours'), base: part('base'), theirs: part('theirs') };
    outline.conflicts.push({ sections, range: { start, end: outline.lines.length } });
  }
  return outline;
}

/** The resolved conflict at a working line, and the working lines that stand for it. */
export function findResolved(
  outline: Outline,
  line: number,
  text: LineSource,
  markerSize?: number,
): { sections: Sections; range: LineRange } | undefined {
  const projection = new Projection(text, 'ours', markerSize);
  if (projection.blocks.some(({ conflict }) => conflict.startLine <= line && line < lineAfter(conflict)))
    return undefined;
  const cursor = projection.fromWorking(line);
  const resolutions = resolutionsOf(outline, projection.lines);
  const found =
    resolutions.find(({ range }) => range.start <= cursor && cursor < range.end) ??
    // No cursor can be inside a resolution of no lines, so the lines above and below it count.
    resolutions.find(({ range }) => range.start === range.end && range.start === cursor) ??
    resolutions.find(({ range }) => range.start === range.end && range.start === cursor + 1);
  if (!found) return undefined;

  const { start, end } = found.range;
  const hasMarkers = projection.blocks.some(({ range }) =>
    range.start === range.end || start === end
      ? range.start <= end && start <= range.end
      : range.start < end && start < range.end,
  );
  const shift = line - cursor;
  return hasMarkers ? undefined : { sections: found.sections, range: { start: start + shift, end: end + shift } };
}

/** A resolution is whatever lies between the merged stretches before and after its conflict. */
function resolutionsOf(outline: Outline, working: readonly string[]): Outline['conflicts'] {
  const { lines, conflicts } = outline;
  const matches = matchLines(lines, working);
  const bounds: Bounds[] = [];
  for (let index = 0; index <= conflicts.length; index++) {
    const stretch = { start: conflicts[index - 1]?.range.end ?? 0, end: conflicts[index]?.range.start ?? lines.length };
    bounds.push(boundsOf(stretch, matches, lines, working) ?? { lost: stretch.end - stretch.start });
  }
  return conflicts.flatMap(({ sections }, index) => {
    const above = bounds[index].last ?? (index === 0 ? { at: -1, missing: bounds[index].lost ?? 0 } : undefined);
    const atEnd = { at: working.length, missing: bounds[index + 1].lost ?? 0 };
    const below = bounds[index + 1].first ?? (index === conflicts.length - 1 ? atEnd : undefined);
    if (!above || !below || above.at >= below.at) return [];

    // Merged lines that are missing next to the conflict were edited, and their new text is not the resolution's.
    const own = new Set([sections.ours, sections.base, sections.theirs].flat());
    let start = above.at + 1;
    let end = below.at;
    for (let left = above.missing; left > 0 && start < end && !own.has(working[start]); left--) start++;
    for (let left = below.missing; left > 0 && start < end && !own.has(working[end - 1]); left--) end--;
    return [{ sections, range: { start, end } }];
  });
}

/** The outermost working line that belongs to a stretch, and how many lines of the stretch are missing beyond it. */
interface Bound {
  at: number;
  missing: number;
}

interface Bounds {
  first?: Bound;
  last?: Bound;
  /** The length of a stretch of which no line is left. */
  lost?: number;
}

/**
 * A diff may match a stretch's blank line or brace with one inside a resolution. Walking outwards from the stretch's
 * longest matched run keeps its lines together.
 */
function boundsOf(
  stretch: LineRange,
  matches: Int32Array,
  lines: readonly string[],
  working: readonly string[],
): Bounds | undefined {
  let seed = UNMATCHED;
  for (let index = stretch.start, run = 0, longest = 0; index < stretch.end; index++) {
    if (matches[index] === UNMATCHED) run = 0;
    else run = matches[index] === matches[index - 1] + 1 ? run + 1 : 1;
    if (run > longest) [seed, longest] = [index, run];
  }
  if (seed === UNMATCHED) return undefined;
  const walk = (step: number): Bound => {
    const bound = { at: matches[seed], missing: 0 };
    for (let index = seed + step; index >= stretch.start && index < stretch.end; index += step) {
      const at = lines[index] === working[bound.at + step] ? bound.at + step : matches[index];
      if (at !== UNMATCHED && (at - bound.at) * step > 0) Object.assign(bound, { at, missing: 0 });
      else bound.missing++;
    }
    return bound;
  };
  return { first: walk(-1), last: walk(1) };
}

/** For each line of `a`, its place in `b`. */
function matchLines(a: readonly string[], b: readonly string[]): Int32Array {
  const matches = new Int32Array(a.length).fill(UNMATCHED);
  let inA = 0;
  let inB = 0;
  for (const hunk of diff(a, b)) {
    while (inA < hunk.aStart) matches[inA++] = inB++;
    [inA, inB] = [hunk.aEnd, hunk.bEnd];
  }
  while (inA < a.length) matches[inA++] = inB++;
  return matches;
}
