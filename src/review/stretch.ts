import type { Side } from '../markers/conflict';
import { type LineRange, sameLines } from '../markers/lines';
import { firstWhere } from '../markers/search';
import { Alignment } from '../merge/alignment';
import { diff, type Hunk } from '../merge/diff';
import { holdsAt } from '../merge/findLines';
import { type CleanChange, type Outline, type Stretch, withoutChanges } from '../merge/outline';
import { within } from '../merge/regions';
import { changesBySide } from '../merge/stretchFinder';
import { hasWords, wordsIn } from '../merge/words';
import { harmlessOf, judge, type Verdict } from '../slides/changes/judge';
import type { Surroundings } from '../slides/changes/layout';
import { withoutSpace } from '../slides/changes/lineChanges';
import { lazy } from '../slides/once';
import { overlap, surplus, tally, type Tally, total } from '../slides/text/tally';
import type { DetailedFinding } from './finding';
import { linesBeyond, take } from './linesBeyond';

/** A clean change, with its place in the merged lines that the result is compared with. */
interface Placed extends LineRange {
  change: CleanChange;
  lines: string[];
  added: string[];
  removed: string[];
  /** The removed lines and their words, counted once however many edits a long change has. */
  counted: () => { lines: Tally; words: Tally };
}

/** Lines that the result lacks at one place, and those that it has instead. */
interface Difference {
  missing: Tally;
  extra: Tally;
  extraWords: () => Tally;
}

/** What the review of a stretch needs to know of the whole result. */
export interface WholeResult {
  /** The result has these new lines in another place. */
  standsElsewhere: (lines: string[]) => boolean;
  /** The side only moved these lines here, or away from here, and their place does not matter. */
  isMove: (gone: string[], back: string[], side: Side) => boolean;
  /** `line` counts from the start of the stretch. */
  surroundingsAt: (line: number) => Surroundings;
}

/** The verdict on a change from `base` to `lines`, where the result has `found`. */
function verdictOn(base: string[], lines: string[], found: string[], surroundings: () => Surroundings): Verdict {
  // Taking one side's whole file undoes thousands of changes, and few of them are only layout or order.
  const size = (some: string[]): number => withoutSpace(some.join('')).length;
  if (sameLines(found, base) && size(base) !== size(lines)) return 'dropped';
  return judge({ sides: [lines, base], bases: [], base }, found, surroundings())[0].verdict;
}

/** The clean changes that the result's version of a merged stretch has lost, and its other edits. Lines count from its start. */
export function reviewStretch(
  outline: Outline,
  stretch: Stretch,
  result: string[],
  whole: WholeResult,
): DetailedFinding[] {
  const merged = within(outline.lines, stretch.range);
  if (sameLines(merged, result)) return [];
  const oneSide = changesBySide(stretch).find((changes) =>
    sameLines(withoutChanges(outline, stretch, changes), result),
  );
  const hunks = oneSide ? [] : diff(merged, result);
  const undone = oneSide ?? undoneChanges(place(outline, stretch, []), hunks, merged, result);

  // Without the changes that are undone as a whole, the differences that remain are edits.
  const expected = undone.length > 0 ? withoutChanges(outline, stretch, undone) : merged;
  const edits = undone.length > 0 && !oneSide ? diff(expected, result) : hunks;
  const placed = place(outline, stretch, undone);
  const isUndone = new Set(undone);
  const toResult = new Alignment(edits.map(reversed));
  const losses = placed
    .filter(({ change }) => isUndone.has(change))
    .flatMap(({ change, start, end, lines, added, removed }): DetailedFinding[] => {
      const around = toResult.back({ start, end: start });
      const at = [around.start, around.end].find((line) => holdsAt(result, line, change.base));
      const range = at === undefined ? toResult.back({ start, end }) : { start: at, end: at + change.base.length };
      const concerned = [added, removed, lines].find((some) => some.length > 0) ?? [];
      const finding = { startLine: range.start, lines: concerned, range, merged: lines };
      if (removed.length === 0 && whole.standsElsewhere(added)) return [{ kind: 'outside', ...finding }];
      const verdict = whole.isMove(added, removed, change.sides[0])
        ? 'already there'
        : verdictOn(change.base, lines, change.base, () => whole.surroundingsAt(range.start));
      return change.sides.map((side) => ({ kind: 'lost', side, harmless: harmlessOf(verdict), ...finding }));
    });
  const kept = placed.filter(({ change }) => !isUndone.has(change));
  return losses.concat(edits.flatMap((edit) => reviewEdit(edit, kept, expected, result, whole)));
}

function reversed({ aStart, aEnd, bStart, bEnd }: Hunk): Hunk {
  return { aStart: bStart, aEnd: bEnd, bStart: aStart, bEnd: aEnd };
}

/** Every change of the stretch, at its place in `withoutChanges(outline, stretch, undone)`. */
function place(outline: Outline, stretch: Stretch, undone: readonly CleanChange[]): Placed[] {
  const isUndone = new Set(undone);
  let shift = -stretch.range.start;
  return stretch.changes.map((change) => {
    const lines = within(outline.lines, change.range);
    const start = change.range.start + shift;
    if (isUndone.has(change)) shift += change.base.length - lines.length;
    const [added, removed] = [linesBeyond(lines, change.base), linesBeyond(change.base, lines)];
    const counted = lazy(() => ({ lines: tally(removed), words: nameParts(removed) }));
    return { change, start, end: change.range.end + shift, lines, added, removed, counted };
  });
}

function touching(changes: Placed[], start: number, end: number): Placed[] {
  const first = firstWhere(changes.length, (index) => changes[index].end >= start);
  return changes.slice(
    first,
    firstWhere(changes.length, (index) => changes[index].start > end),
  );
}

function differenceOf(expected: string[], found: string[]): Difference {
  const extra = linesBeyond(found, expected);

  return {
    missing: surplus(tally(expected), tally(found)),
    extra: tally(extra),
    extraWords: lazy(() => nameParts(extra)),
  };
}

/** The changes whose new lines are all gone and whose old lines are all back. */
function undoneChanges(changes: Placed[], hunks: Hunk[], merged: string[], result: string[]): CleanChange[] {
  // A diff can cut one undone change into several hunks, or run one hunk over several changes.
  const groups: Hunk[] = [];
  let reach = -1;
  for (const hunk of hunks) {
    const last = groups.at(-1);
    if (last && hunk.aStart <= reach) Object.assign(last, { aEnd: hunk.aEnd, bEnd: hunk.bEnd });
    else groups.push({ ...hunk });
    reach = touching(changes, hunk.aStart, hunk.aEnd).at(-1)?.end ?? -1;
  }
  return groups.flatMap(({ aStart, aEnd, bStart, bEnd }) => {
    const candidates = touching(changes, aStart, aEnd);
    if (candidates.length === 0) return [];
    const difference = differenceOf(merged.slice(aStart, aEnd), result.slice(bStart, bEnd));
    const { missing, extra } = difference;
    return candidates.flatMap((placed) => {
      const { added, removed, change } = placed;
      const count = added.length + removed.length;
      if (count === 0 || overlap(tally(added), missing) + overlap(tally(removed), extra) < count) return [];
      if (removed.length === 0 && added.some((line) => isRewritten([line], placed, difference))) return [];
      for (const line of added) take(missing, line);
      for (const line of removed) take(extra, line);
      return [change];
    });
  });
}

/** The words of the lines, with `ReadFile` and `read_file` as `read` and `file`, so that an adapted name still counts. */
function nameParts(lines: string[]): Tally {
  const spaced = lines.join(' ').replace(/_|(?<=\p{Ll})(?=\p{Lu})/gu, ' ');
  return tally(wordsIn(spaced.toLowerCase()));
}

/** Whether lines of a change were edited further: what replaced them has half of the words that the change brought. */
function isRewritten(lines: string[], { counted }: Placed, { extraWords }: Difference): boolean {
  const words = nameParts(lines);
  const brought = [surplus(words, counted().words), words].find((some) => some.size > 0);
  return brought !== undefined && 2 * overlap(brought, extraWords()) >= total(brought);
}

/**
 * The findings of one place where the result differs from the merge. Removing a change's new lines, or restoring its old
 * ones, is `lost`. Any other difference is `outside`.
 */
function reviewEdit(
  { aStart, aEnd, bStart, bEnd }: Hunk,
  changes: Placed[],
  expected: string[],
  result: string[],
  whole: WholeResult,
): DetailedFinding[] {
  const [merged, found] = [expected.slice(aStart, aEnd), result.slice(bStart, bEnd)];
  const difference = differenceOf(merged, found);
  const { missing, extra } = difference;
  const finding = { startLine: bStart, range: { start: bStart, end: bEnd }, merged };
  const isRespaced = withoutSpace(merged.join('')) === withoutSpace(found.join(''));
  const losses = new Map<string, DetailedFinding>();
  for (const placed of touching(changes, aStart, aEnd)) {
    // The shorter of the two lists is searched, since one edit can span many changes, and one change many edits.
    const removed =
      placed.removed.length < found.length ? placed.removed : found.filter((line) => placed.counted().lines.has(line));
    const back = removed.filter((line) => hasWords(line) && (extra.get(line) ?? 0) > 0);
    const own = expected.slice(Math.max(aStart, placed.start), Math.min(aEnd, placed.end));
    const absent = own.filter((line) => hasWords(line) && (missing.get(line) ?? 0) > 0);
    const gone = back.length > 0 ? absent : absent.filter((line) => !isRewritten([line], placed, difference));
    // Unless the old lines are back, a change that was edited further or put elsewhere is not lost.
    const isLeft = gone.length === 0 || isRewritten(absent, placed, difference) || whole.standsElsewhere(gone);
    if (back.length === 0 && isLeft) continue;
    const base = placed.start >= aStart && placed.end <= aEnd ? placed.change.base : back;
    const verdict = whole.isMove(gone, back, placed.change.sides[0])
      ? 'already there'
      : verdictOn(isRespaced ? found : base, isRespaced ? merged : own, found, () => whole.surroundingsAt(bStart));
    if (verdict === 'kept' || (verdict === 'layout' && back.length === 0)) continue;
    // Lines that a loss accounts for are not reported again. A higher version or a move is still an edit of its own.
    if (verdict === 'dropped' || isRespaced) {
      for (const line of isRespaced ? merged : own) take(missing, line);
      for (const line of isRespaced ? found : removed) take(extra, line);
    }
    for (const side of placed.change.sides) {
      const loss = losses.get(side + verdict) ?? {
        kind: 'lost',
        side,
        harmless: harmlessOf(verdict),
        lines: [],
        ...finding,
      };
      for (const line of gone.length > 0 ? gone : back) loss.lines.push(line);
      losses.set(side + verdict, loss);
    }
  }
  const findings = [...losses.values()];
  const unexplained = [found.filter((line) => take(extra, line)), merged.filter((line) => take(missing, line))];
  if (findings.length > 0 && unexplained.flat().every((line) => line.trim() === '')) return findings;
  return [...findings, { kind: 'outside', lines: unexplained.find((some) => some.length > 0) ?? found, ...finding }];
}
