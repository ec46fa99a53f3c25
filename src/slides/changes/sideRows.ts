// Chooses what to show of a side's changes in little room. Words are compared only in the lines that are shown.
import { hasWords, textOfChange } from './lineChanges';
import type { Piece } from './pieces';
import { foldPieces, indentationOf, lengthOf, linesFor, piecesOfChange, type Room, type Row } from './row';
import type { SideChange } from './sideChanges';

type Verdicts = Row['verdict'][];

/** Each run gets a row even where the reader must scroll to it, up to this many. */
const MAX_RUNS = 100;
const MIN_CONTEXT = 6;

/**
 * The indexes of consecutive changes of one kind and verdict. Unchanged and shared lines are in no run. Changes of white
 * space make one run for each verdict however scattered they are, so that they do not crowd out the others.
 */
function runsOf(changes: SideChange[], verdicts: Verdicts): number[][] {
  const runs: number[][] = [];
  const spacing = new Map([...new Set([undefined, ...verdicts])].map((verdict) => [verdict, [] as number[]]));
  let last = -1;
  changes.forEach(({ kind, shared }, at) => {
    if (kind === 'same' || (shared && verdicts[at] !== 'dropped')) return;
    if (kind === 'spacing') return void spacing.get(verdicts[at])?.push(at);
    if (changes[last]?.kind !== kind || verdicts[last] !== verdicts[at]) runs.push([]);
    runs[runs.length - 1].push((last = at));
  });
  return [...runs, ...spacing.values()].filter((run) => run.length > 0);
}

/** The order in which lines get a row: the first of each run, the rest of the runs in turn, the lines around them. */
function byImportance(
  changes: SideChange[],
  verdicts: Verdicts,
  runs: number[][],
): Record<'leads' | 'rest' | 'around', number[]> {
  const worded = changes.map((change) => hasWords(textOfChange(change)));
  const isDropped = (at: number): boolean => verdicts[at] === 'dropped';
  const anyWorded = runs.some((run) => run.some((at) => worded[at]));
  const leads: number[] = [];
  const turns = new Map<number, number>();
  for (const run of runs) {
    const lead = run.find((at) => worded[at]) ?? (isDropped(run[0]) || !anyWorded ? run[0] : undefined);
    if (lead !== undefined) leads.push(lead);
    run.forEach((at, place) => {
      const isMinor = !worded[at] || changes[at].kind === 'spacing';
      // A removed line that the other side edited is where the two collide.
      const collides = changes[at].kind === 'removed' && changes[at].rival;
      if (at !== lead) turns.set(at, collides ? 0 : place + (isMinor ? changes.length : 0));
    });
  }

  const inRun = new Set(runs.flat());
  const distances = new Map<number, number>();
  for (const order of [[...changes.keys()], [...changes.keys()].reverse()]) {
    let distance = changes.length;
    for (const at of order) {
      distance = inRun.has(at) ? 0 : distance + 1;
      if (distance > 0) distances.set(at, Math.min(distance, distances.get(at) ?? Infinity));
    }
  }
  const lowestFirst = (values: Map<number, number>): number[] =>
    [...values].sort((a, b) => a[1] - b[1]).map(([at]) => at);
  return {
    leads: [...leads.filter(isDropped), ...leads.filter((at) => !isDropped(at))].slice(0, MAX_RUNS),
    rest: lowestFirst(turns),
    around: lowestFirst(distances),
  };
}

/** Puts the chosen rows in order, and notes on them what was left out. */
function inOrder(rows: Map<number, Row>, runs: number[][]): Row[] {
  const inRun = new Set(runs.flat());
  for (const [at, row] of rows) row.gap = at > 0 && !rows.has(at - 1) && !inRun.has(at - 1);
  for (const run of runs) {
    const own = run.flatMap((at) => rows.get(at) ?? []);
    if (own.length > 0 && own.length < run.length) own[own.length - 1].more = run.length - own.length;
  }
  return [...rows].sort((a, b) => a[0] - b[0]).map(([, row]) => row);
}

/** About how many lines a side takes with nothing folded. */
export function fullHeight(changes: SideChange[], width: number): number {
  return changes.reduce((sum, change) => sum + linesFor(textOfChange(change).length, width), 0);
}

/** One side's changes in `room`. `verdicts` is empty while the markers are in place. */
export function sideRows(changes: SideChange[], verdicts: Verdicts, { lines, width }: Room): Row[] {
  const indentation = changes
    .map(textOfChange)
    .reduce((least, text) => (text.trim() === '' ? least : Math.min(least, indentationOf(text))), Infinity);
  const heightOf = (pieces: Piece[]): number => linesFor(lengthOf(pieces), width);
  const rows = new Map<number, Row>();
  const whole = new Map<Row, Piece[]>();
  let used = 0;
  const add = (at: number): void => {
    const { kind, shared } = changes[at];
    const pieces = piecesOfChange(changes[at], indentation);
    const folded = foldPieces(pieces, width, MIN_CONTEXT);
    // The end of an added line can be cut off, but not the second half of an edit.
    const row = {
      kind,
      shared,
      verdict: verdicts[at],
      pieces: folded,
      wraps: kind === 'edited' && heightOf(folded) > 1,
    };
    used += row.wraps ? heightOf(folded) : 1;
    rows.set(at, row);
    whole.set(row, pieces);
  };

  const runs = runsOf(changes, verdicts);
  const { leads, rest, around } = byImportance(changes, verdicts, runs);
  leads.forEach(add);
  for (const at of rest) if (used < lines) add(at);
  for (const [row, pieces] of whole) {
    const growth = heightOf(pieces) - (row.wraps ? heightOf(row.pieces) : 1);
    if (growth === 0 || used + growth > lines) continue;
    used += growth;
    Object.assign(row, { pieces, wraps: true });
  }
  for (const at of around) if (used < lines) add(at);
  return inOrder(rows, runs);
}
