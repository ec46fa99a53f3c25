import type { LineRange } from '../markers/lines';
import { matchesIn, UNMATCHED } from './diff';
import { findLines, holdsAt } from './findLines';
import { type Outline, type Stretch, withoutChanges } from './outline';
import { within } from './regions';
import type { Sections } from './sharedLines';

/** Git shows two conflicts as one if no more lines than this stand between them, or only lines without a word. */
const MAX_JOINED_LINES = 3;
/** A shorter run of matched lines can be chance, such as a brace and a blank line. */
const SURE_RUN = 4;
/** How far past the sides' own length the end of a resolution is searched for, where the diff does not show it. */
const SEARCH_MARGIN = 200;

/** Lines that stand together both in the outline and in the result. */
interface Run {
  inOutline: number;
  inResult: number;
  length: number;
}

/** Where each stretch of the outline stands in a result. Undefined for one that may have been resolved with its neighbours. */
export function findStretches(outline: Outline, result: readonly string[]): (LineRange | undefined)[] {
  return outline.conflicts.length === 0 ? [{ start: 0, end: result.length }] : new StretchFinder(outline, result).all();
}

/** Git may have shown the stretch inside one conflict with those above and below it. */
export function mayBeJoined({ lines, stretches }: Outline, index: number): boolean {
  const { range, changes } = stretches[index];
  if (index === 0 || index === stretches.length - 1 || changes.some(({ sides }) => sides.length === 1)) return false;
  return range.end - range.start <= MAX_JOINED_LINES || !within(lines, range).some((line) => /[a-z0-9]/i.test(line));
}

/**
 * A diff alone will not do, because it may match a stretch's lines with a resolution's. So each stretch is first
 * looked for as a whole, and the diff only says where to look, and where the remains of an edited one are.
 */
class StretchFinder {
  private matched?: Int32Array;
  private readonly last: number;

  constructor(
    private readonly outline: Outline,
    private readonly result: readonly string[],
  ) {
    this.last = outline.stretches.length - 1;
  }

  all(): (LineRange | undefined)[] {
    const limits = this.limitsIfAllWhole() ?? this.limitsByDiff();
    let floor = 0;
    let below = -1;
    return this.outline.stretches.map((stretch, index) => {
      const room = { start: floor, end: Math.max(floor, limits[index]) };
      const optional = mayBeJoined(this.outline, index);
      const found =
        this.findWhole(index, within(this.outline.lines, stretch.range), room, below + 1 < index) ??
        (optional ? undefined : (this.findOneSided(index, room) ?? this.findRemains(index, room)));
      if (found) [floor, below] = [found.end, index];
      return found;
    });
  }

  /** For each line of the outline, its place in the result. Not needed where every resolution is a plain one. */
  private get matches(): Int32Array {
    return (this.matched ??= matchesIn(this.outline.lines, this.result));
  }

  private runOf(index: number): Run | undefined {
    return longestRun(this.matches, this.outline.stretches[index].range);
  }

  /** If the result holds every stretch whole and in order: the latest place at which each can end. */
  private limitsIfAllWhole(): number[] | undefined {
    const { outline, result } = this;
    const reversed = result.toReversed();
    const limits: number[] = [];
    let taken = 0;
    for (let index = this.last; index > 0; index--) {
      if (!mayBeJoined(outline, index)) {
        const lines = within(outline.lines, outline.stretches[index].range).reverse();
        const start = findLines(reversed, lines, taken, index === this.last ? lines.length : result.length);
        if (start === undefined) return undefined;
        limits[index] = result.length - start;
        taken = start + lines.length;
      } else limits[index] = result.length - taken;
    }
    const first = within(outline.lines, outline.stretches[0].range);
    limits[0] = first.length;
    return first.length <= result.length - taken && holdsAt(result, 0, first) ? limits : undefined;
  }

  /** Each stretch ends before the next one that the diff is sure of. */
  private limitsByDiff(): number[] {
    const limits: number[] = [];
    for (let index = this.last, limit = this.result.length; index >= 0; index--) {
      limits[index] = limit;
      const run = this.runOf(index);
      if (run && run.length >= SURE_RUN) limit = run.inResult;
    }
    return limits;
  }

  private findWhole(index: number, lines: string[], room: LineRange, afterJoined = false): LineRange | undefined {
    const { outline, result } = this;
    const fits = (start: number): boolean =>
      start >= room.start && start + lines.length <= room.end && holdsAt(result, start, lines);
    let start: number | undefined;
    if (index === 0 || index === this.last) start = [index === 0 ? 0 : result.length - lines.length].find(fits);
    else {
      const { ours, base, theirs } = outline.conflicts[index - 1];
      const reach = room.start + 2 * (ours.length + base.length + theirs.length) + SEARCH_MARGIN + lines.length;
      const likely = afterJoined ? [] : plainEnds(outline.conflicts[index - 1], result, room.start);
      const byDiff = (): number[] => {
        const run = this.runOf(index);
        return run ? [run.inResult - (run.inOutline - outline.stretches[index].range.start)] : [];
      };
      start =
        likely.find(fits) ??
        byDiff().find(fits) ??
        findLines(result, lines, room.start, Math.min(room.end, reach)) ??
        [room.end - lines.length].find(fits);
    }
    return start === undefined ? undefined : { start, end: start + lines.length };
  }

  /** The stretch as one side has it, as after taking that side's whole file. */
  private findOneSided(index: number, room: LineRange): LineRange | undefined {
    for (const changes of changesBySide(this.outline.stretches[index])) {
      const found = this.findWhole(index, withoutChanges(this.outline, this.outline.stretches[index], changes), room);
      if (found) return found;
    }
    return undefined;
  }

  private findRemains(index: number, room: LineRange): LineRange {
    const { start, end } = this.outline.stretches[index].range;
    const run = this.runOf(index);
    const inRoom = (line: number): number => Math.min(Math.max(line, room.start), room.end);
    let found: LineRange;
    if (run) found = { start: this.edge(index, run, -1, room), end: this.edge(index, run, 1, room) + 1 };
    else if (index === this.last) found = { start: this.takeIn(index, room.end, end - start, -1, room), end: room.end };
    else {
      const above = this.outline.conflicts[index - 1];
      const gap = index === 0 ? 0 : (plainEnds(above, this.result, room.start).at(0) ?? this.afterMatches(index));
      found = { start: gap, end: this.takeIn(index, inRoom(gap) - 1, end - start, 1, room) + 1 };
    }
    return {
      start: index === 0 ? 0 : inRoom(found.start),
      end: index === this.last ? this.result.length : inRoom(found.end),
    };
  }

  /** The line of the result after those that match the conflict above a stretch. */
  private afterMatches(index: number): number {
    const [above, own] = [index - 1, index].map((at) => this.outline.stretches[at].range);
    return this.matches.subarray(above.end, own.start).reduce((latest, at) => Math.max(latest, at + 1), 0);
  }

  /** The first or last line of an edited stretch. Walking outwards from its longest run keeps its lines together. */
  private edge(index: number, run: Run, step: 1 | -1, room: LineRange): number {
    const { start, end } = this.outline.stretches[index].range;
    let edge = run.inResult;
    let missing = 0;
    for (let line = run.inOutline + step; line >= start && line < end; line += step) {
      const at = this.outline.lines[line] === this.result[edge + step] ? edge + step : this.matches[line];
      if (at !== UNMATCHED && (at - edge) * step > 0) [edge, missing] = [at, 0];
      else missing++;
    }
    return this.takeIn(index, edge, missing, step, room);
  }

  /** Where a stretch lacks lines next to a conflict, the user edited them. This moves its edge over their new text. */
  private takeIn(index: number, edge: number, missing: number, step: 1 | -1, room: LineRange): number {
    const conflict = this.outline.conflicts[step === 1 ? index : index - 1] as Sections | undefined;
    if (!conflict || missing === 0) return edge;
    const own = new Set([conflict.ours, conflict.base, conflict.theirs].flat());
    const isEdited = (line: number): boolean => line >= room.start && line < room.end && !own.has(this.result[line]);
    for (; missing > 0 && isEdited(edge + step); missing--) edge += step;
    return edge;
  }
}

/** The changes that ours alone made, and those of theirs, where there are any. */
export function changesBySide({ changes }: Stretch): Stretch['changes'][] {
  return (['ours', 'theirs'] as const)
    .map((side) => changes.filter(({ sides }) => sides.every((each) => each === side)))
    .filter((own) => own.length > 0);
}

/** Where a resolution from `start` ends if it is one side, both or the base, the longest first. */
function plainEnds({ ours, base, theirs }: Sections, result: readonly string[], start: number): number[] {
  return [ours.concat(theirs), theirs.concat(ours), ours, theirs, base]
    .filter((lines) => holdsAt(result, start, lines))
    .map((lines) => start + lines.length)
    .sort((a, b) => b - a);
}

function longestRun(matches: Int32Array, { start, end }: LineRange): Run | undefined {
  let longest: Run | undefined;
  for (let line = start; line < end; line++) {
    if (matches[line] === UNMATCHED) continue;
    const run = { inOutline: line, inResult: matches[line], length: 1 };
    for (; line + 1 < end && matches[line + 1] === matches[line] + 1; line++) run.length++;
    if (run.length > (longest?.length ?? 0)) longest = run;
  }
  return longest;
}
