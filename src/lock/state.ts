import type { Conflict } from '../markers/conflict';
import { sameLines, splitLines } from '../markers/lines';
import { mayHoldMarkers } from '../markers/parse';
import { asFound, asMarkers, fromLines, fromSlide, type Shown } from '../slides/shown';
import type { Slide } from '../slides/slide';

/** What a lock shows, and what it showed before: stepping back is taking `earlier`. */
export interface LockState {
  shown: Shown;
  earlier?: LockState;
}

export function show(state: LockState, shown: Shown): LockState {
  const repeated = shown.label === state.shown.label && sameLines(shown.lines, state.shown.lines);
  return repeated ? state : { shown, earlier: state };
}

/** What a lock shows when it finds this text in its place: other markers for the conflict, or a slide. */
export function fromText(conflict: Conflict, label: string, text: string): Shown {
  const lines = splitLines(text);
  const markers = mayHoldMarkers(text) && text.trimStart()[0] === conflict.found[0][0];
  return markers ? asMarkers(label, lines) : fromLines(conflict, label, lines);
}

/** The number of the slide with these lines, from 1; 0 for markers; undefined for lines that the deck lacks. */
export function slideNumber(shown: Shown, conflict: Conflict, deck: Slide[]): number | undefined {
  if (shown.kind !== 'slide') return 0;
  const index = deck.findIndex(
    (slide) => slide.lines.length === shown.lines.length && sameLines(fromSlide(conflict, slide).lines, shown.lines),
  );
  return index < 0 ? undefined : index + 1;
}

/** The next or previous slide; the conflict comes after the last. It counts from the latest deck slide shown. */
export function flip(state: LockState, conflict: Conflict, deck: Slide[], step: 1 | -1): LockState {
  let place: number | undefined;
  for (let past: LockState | undefined = state; past && place === undefined; past = past.earlier) {
    place = slideNumber(past.shown, conflict, deck);
  }
  const stops = deck.length + 1;
  const next = ((place ?? 0) + step + stops) % stops;
  return show(state, next === 0 ? asFound(conflict) : fromSlide(conflict, deck[next - 1]));
}

/** The latest state, `state` included, that passes the test. */
export function findState(state: LockState, test: (shown: Shown) => boolean): LockState | undefined {
  let past: LockState | undefined = state;
  while (past && !test(past.shown)) past = past.earlier;
  return past;
}

const SEEN_AFTER_MS = 300;

/** Space accepts only what was on screen for a moment before it was pressed, so holding it accepts nothing unseen. */
export function wasSeen(shownAt: number, pressedAt: number): boolean {
  return pressedAt - shownAt >= SEEN_AFTER_MS;
}
