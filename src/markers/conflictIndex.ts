import { lineAfter, moved, type Conflict } from './conflict';
import { BaseLabels } from './dialects/sameChange';
import { PROPOSAL_LABEL_END } from './dialects/sapling';
import { MAX_CONFLICTS, MAX_MARKERS } from './limits';
import { readLines, sameLines, type LineRange, type LineSource } from './lines';
import { mayHoldMarkers } from './parse';
import type { Problem } from './problem';
import { ShiftingRanges, spliced } from './shiftingRanges';
import { emptySurvey, survey, type ParseOptions, type Survey } from './survey';

/** Lines from `start` up to `oldEnd` became lines from `start` up to `newEnd`. */
interface LineChange {
  start: number;
  oldEnd: number;
  newEnd: number;
}

let nextId = 0;

/** The conflicts of a document that is being edited. It always agrees with `scan` of the whole text. */
export class ConflictIndex {
  problems: Problem[];
  /** With the line numbers they had when last asked for. `places` knows where they are now. */
  private conflicts: Conflict[];
  private ids: number[];
  private readonly places: ShiftingRanges;
  private readonly strayRanges: ShiftingRanges;
  private readonly hasUnpairedMarkers: boolean;
  /** Past a limit, or with a proposal of Sapling's, whose reading depends on the lines around it. */
  private readonly needsWholeText: boolean;
  private firstStrayOpener: number;
  private readonly baseLabels = new BaseLabels();

  constructor(
    text: string,
    private readonly options: ParseOptions = {},
  ) {
    const found = mayHoldMarkers(text, options) ? survey(text, options) : emptySurvey();
    this.problems = found.problems;
    this.conflicts = found.conflicts;
    this.ids = found.conflicts.map(() => nextId++);
    this.places = new ShiftingRanges(found.conflicts.map(placeOf));
    this.strayRanges = new ShiftingRanges(found.hasUnpairedMarkers ? found.strayRanges : []);
    this.hasUnpairedMarkers = found.hasUnpairedMarkers;
    this.needsWholeText =
      found.problems.some((problem) => 'limit' in problem) ||
      (found.conflicts.length > 0 && text.includes(PROPOSAL_LABEL_END));
    this.firstStrayOpener = found.firstStrayOpener;
    for (const conflict of found.conflicts) this.baseLabels.count(conflict, 1);
  }

  get count(): number {
    return this.conflicts.length;
  }

  at(index: number): Conflict {
    const conflict = this.conflicts[index];
    if (!conflict) throw new RangeError(`There is no conflict ${index}: the document has ${this.count}.`);
    this.conflicts[index] = moved(conflict, this.places.start(index) - conflict.startLine);
    return this.baseLabels.apply(this.conflicts[index]);
  }

  all(): Conflict[] {
    return this.conflicts.map((_, index) => this.at(index));
  }

  /** An id stays with a conflict for as long as its lines are unchanged, and is never given out again. */
  idAt(index: number): number {
    return this.ids[index];
  }

  /** -1 if the conflict is gone. */
  indexOfId(id: number): number {
    return this.ids.indexOf(id);
  }

  /** The first conflict that holds `line` or lies below it; `count` if there is none. */
  indexFrom(line: number): number {
    return this.places.indexFrom(line);
  }

  /** The conflict that holds `line`, if one does. */
  indexAt(line: number): number | undefined {
    const index = this.indexFrom(line);
    return index < this.count && this.places.start(index) <= line ? index : undefined;
  }

  /** The conflicts that reach into these lines. */
  indexesIn({ start, end }: LineRange): number[] {
    const found: number[] = [];
    for (let index = this.indexFrom(start); index < this.count && this.places.start(index) < end; index++) {
      found.push(index);
    }
    return found;
  }

  /**
   * Follows an edit by reading only the lines around it. `text` is the document after the edit.
   * Returns false, having changed nothing, if the edit may reach further: build a new index then.
   */
  update(change: LineChange, text: LineSource): boolean {
    if (this.needsWholeText || text.lineCount > MAX_MARKERS) return false;
    const distance = change.newEnd - change.oldEnd;
    const oldLineCount = text.lineCount - distance;
    const old = this.affected(change, oldLineCount);
    const strayRanges = this.strayRanges.touching(old);
    if (strayRanges.first < strayRanges.after) return false;

    const fresh = this.surveyLines(text, old.start, old.end + distance);
    if (
      fresh.hasUnpairedMarkers ||
      fresh.problems.length > 0 ||
      fresh.conflicts.some(({ sections, endLine }) => sections.some(({ header }) => header > endLine)) ||
      (this.hasUnpairedMarkers && fresh.strayRanges.length > 0)
    )
      return false;
    const { first, after } = this.places.touching(old);
    const plain = first === after && fresh.conflicts.length === 0 && old.end < oldLineCount;
    if (!plain && this.firstStrayOpener < old.start) return false;
    if (this.count - (after - first) + fresh.conflicts.length > MAX_CONFLICTS) return false;

    this.replace(first, after, fresh.conflicts, change);
    this.strayRanges.replace(strayRanges.first, strayRanges.first, [], distance);
    if (this.firstStrayOpener >= old.end) this.firstStrayOpener += distance;
    if (distance !== 0)
      this.problems = this.problems.map((it) => (it.line < old.end ? it : { ...it, line: it.line + distance }));
    return true;
  }

  /** The old lines to read again: the changed ones and the whole of each conflict that they can affect. */
  private affected({ start, oldEnd }: LineChange, oldLineCount: number): LineRange {
    // A byte-order mark counts only on the first line, and glued markers only in a block that ends the text.
    const lines = this.withConflicts({ start, end: start === 0 ? Math.min(oldEnd + 1, oldLineCount) : oldEnd });
    if (lines.end < oldLineCount - 1) return lines;
    return this.withConflicts({ start: Math.max(Math.min(lines.start, start - 2), 0), end: oldLineCount });
  }

  private withConflicts(lines: LineRange): LineRange {
    const { first, after } = this.places.touching(lines);
    if (first === after) return lines;
    return {
      start: Math.min(lines.start, this.places.start(first)),
      end: Math.max(lines.end, this.places.end(after - 1)),
    };
  }

  /** Surveys some lines of `text`, with blank lines around them unless they start or end it. */
  private surveyLines(text: LineSource, start: number, end: number): Survey {
    const above = start > 0 ? '\n' : '';
    const below = end < text.lineCount ? '\n\n' : '';
    const found = survey(above + readLines(text, start, end).join('\n') + below, this.options);
    return { ...found, conflicts: found.conflicts.map((conflict) => moved(conflict, start - above.length)) };
  }

  private replace(first: number, after: number, added: Conflict[], { start, oldEnd, newEnd }: LineChange): void {
    const survivors = new Map<number, number>();
    for (let index = first; index < after; index++) {
      const line = this.places.start(index);
      const end = this.places.end(index);
      // Enter at either edge of a conflict touches its first or last line, yet only moves it.
      if (line <= start) survivors.set(line, index);
      if (end >= oldEnd) survivors.set(line + newEnd - oldEnd, index);
      this.baseLabels.count(this.conflicts[index], -1);
    }
    const kept = new Set<number>();
    const ids = added.map((conflict) => {
      this.baseLabels.count(conflict, 1);
      const index = survivors.get(conflict.startLine);
      const same = index !== undefined && !kept.has(index) && sameLines(this.conflicts[index].found, conflict.found);
      if (same) kept.add(index);
      return same ? this.ids[index] : nextId++;
    });
    this.ids = spliced(this.ids, first, after, ids);
    this.conflicts = spliced(this.conflicts, first, after, added);
    this.places.replace(first, after, added.map(placeOf), newEnd - oldEnd);
  }
}

function placeOf(conflict: Conflict): LineRange {
  return { start: conflict.startLine, end: lineAfter(conflict) };
}
