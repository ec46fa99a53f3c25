import type { Side } from '../../markers/conflict';
import { type LineRange, type LineSource, splitLines } from '../../markers/lines';
import type { Versions } from '../../merge/analysis';
import type { Steps } from '../../merge/steps';
import { hasWords } from '../../merge/words';
import { tally } from '../text/tally';
import { byLine } from './lineChanges';
import type { SideChange } from './sideChanges';

/** Lines of the base that one side took out of the conflict, where the other side edited them. */
export interface Removal {
  side: Side;
  /** Trimmed, and in order. Lines too short to be told from others are left out. */
  lines: string[];
  /** The one of them that is nearest to the other side's first edit. */
  edited: string;
}

/** How many lines on each side of an edit are looked for. */
const REACH = 6;
const MAX_LINES = 40;
const MIN_LINE_LENGTH = 8;
/** Less text than this stands elsewhere by chance. */
const MIN_CHARACTERS = 30;
const MIN_SHARE_FOUND = 0.6;
/** A line that the file has more often than this does not say where the others went. */
const MAX_PLACES = 20;
const LINES_PER_STEP = 5000;

/** The lines of the base that a side edited, or next to which it added lines. */
function editedLines(changes: SideChange[]): number[] {
  const edited: number[] = [];
  let line = 0;
  for (const { kind, before, after, shared } of changes) {
    if (!shared && kind === 'edited') edited.push(line);
    if (!shared && kind === 'added' && hasWords(after[0]) && edited.at(-1) !== line) edited.push(line - 1, line);
    line += before.length;
  }
  return edited;
}

function removalBy(side: Side, own: SideChange[], other: SideChange[]): Removal[] {
  const fates = byLine(own, 'before');
  const base = own.flatMap(({ before }) => before.map((line) => line.trim()));
  const stillHere = new Set(own.flatMap(({ after }) => after.map((line) => line.trim())));
  const isGone = (at: number): boolean => fates[at]?.kind === 'removed' && !stillHere.has(base[at]);
  const edits = editedLines(other).filter(isGone).slice(0, MAX_LINES);
  const sought = [...base.keys()]
    .filter((at) => edits.some((edit) => Math.abs(at - edit) <= REACH))
    .filter((at) => isGone(at) && base[at].length >= MIN_LINE_LENGTH && hasWords(base[at]))
    .slice(0, MAX_LINES);
  const lines = sought.map((at) => base[at]);
  if (lines.join('').length < MIN_CHARACTERS) return [];
  const [nearest] = sought.toSorted((a, b) => Math.abs(a - edits[0]) - Math.abs(b - edits[0]));
  return [{ side, lines, edited: base[nearest] }];
}

/** What may have been moved. Taking the side that removed it would lose the other's edit without a trace. */
export function editedRemovals(changes: SideChange[][]): Removal[] {
  if (changes.length !== 2) return [];
  const [ours, theirs] = changes;
  return [...removalBy('ours', ours, theirs), ...removalBy('theirs', theirs, ours)];
}

/** The lines of which the side has as many as the base had. The others it deleted, even if copies of them are left. */
function notDeleted({ side, lines }: Removal, versions: Versions): string[] {
  const sought = new Set(lines);
  const [before, after] = [versions.base, versions[side]].map((text) =>
    tally(splitLines(text).flatMap((line) => (sought.has(line.trim()) ? line.trim() : []))),
  );
  return lines.filter((line) => (after.get(line) ?? 0) >= (before.get(line) ?? 1));
}

/**
 * The line of `text` to which the edited line was moved, if most of the removed lines stand together there. `conflict`
 * is passed over. Without `versions` a move cannot be told from an older copy, so one line is not enough.
 */
export function* findMoved(
  removal: Removal,
  text: LineSource,
  conflict?: LineRange,
  versions?: Versions,
): Steps<number | undefined> {
  const places = new Map(
    (versions ? notDeleted(removal, versions) : removal.lines).map((line) => [line, [] as number[]]),
  );
  for (let at = 0; at < text.lineCount && places.size > 0; at++) {
    if (!conflict || at < conflict.start || at >= conflict.end) places.get(text.line(at).trim())?.push(at);
    if (at % LINES_PER_STEP === 0) yield;
  }
  const telling = [...places].filter(([, found]) => found.length <= MAX_PLACES);
  const span = 2 * (removal.lines.length + REACH);
  const groups = telling.flatMap(([line, found]) =>
    found.map((at) => {
      const near = telling.filter(([, others]) => others.some((other) => Math.abs(other - at) <= span));
      return { at, lines: near.map(([text]) => text), score: 2 * near.length + Number(line === removal.edited) };
    }),
  );
  const best = groups.sort((a, b) => b.score - a.score).at(0);
  const needed = Math.max(MIN_SHARE_FOUND * new Set(removal.lines).size, versions || !conflict ? 1 : 2);
  return best && best.lines.length >= needed && best.lines.join('').length >= MIN_CHARACTERS ? best.at : undefined;
}
