import { diffFrom } from '../../merge/diff';
import { Numbering } from '../../merge/numbering';
import type { Steps } from '../../merge/steps';
import { hasWords } from '../../merge/words';
import { pairLines } from '../edits/pairing';
import { memoize } from '../once';
import { overlap, similarity, surplus, type Tally, tallyWords, total } from '../text/tally';

/** What became of one line. Only text that was wrapped anew has several lines in `before` or `after`. */
export interface LineChange {
  /** `spacing` is a change of white space alone. */
  kind: 'same' | 'spacing' | 'edited' | 'added' | 'removed';
  before: string[];
  after: string[];
}

export { hasWords };

/** Lines that are less alike are shown as one removed and one added. */
const MIN_SIMILARITY = 0.5;
const MIN_CONTAINED_WORDS = 4;
const MIN_REWRAPPED_SIMILARITY = 0.8;
const MAX_REWRAPPED_LINES = 12;

/** Every slide of a deck is compared with every section, and they are made of the same few lines. */
export const withoutSpace = memoize((line) => line.replace(/\s+/g, ''));
const wordsOfText = memoize((text) => tallyWords([text]));
const wordsOf = (lines: string[]): Tally => wordsOfText(lines.join(' '));

export function spaceBefore(text: string): string {
  return text.slice(0, text.length - text.trimStart().length);
}

function wordDistance({ before, after }: Omit<LineChange, 'kind'>): number {
  const [a, b] = [wordsOf(before), wordsOf(after)];
  return total(surplus(a, b)) + total(surplus(b, a));
}

/** They have much in common, or one is the other with more words. */
function isAlike(before: string[], after: string[]): boolean {
  const [a, b] = [wordsOf(before), wordsOf(after)];
  const common = overlap(a, b);
  return (
    similarity(a, b) >= MIN_SIMILARITY || (common >= MIN_CONTAINED_WORDS && common === Math.min(total(a), total(b)))
  );
}

/** A block too long for `pairLines` can still be paired in order, if it kept its length. */
function* replacement(before: string[], after: string[]): Steps<LineChange[]> {
  const edits: LineChange[] = [];
  for (let at = 0; before.length === after.length && at < before.length && isAlike([before[at]], [after[at]]); at++) {
    edits.push({ kind: 'edited', before: [before[at]], after: [after[at]] });
    yield;
  }
  if (edits.length === before.length && edits.length === after.length) return edits;
  return [
    ...before.map((line): LineChange => ({ kind: 'removed', before: [line], after: [] })),
    ...after.map((line): LineChange => ({ kind: 'added', before: [], after: [line] })),
  ];
}

function* changesInHunk(before: string[], after: string[]): Steps<LineChange[]> {
  const parts: LineChange[][] = [];
  for (const { start, end, tokens } of pairLines(before, { start: 0, end: before.length, tokens: after })) {
    parts.push(yield* replacement(before.slice(start, end), tokens));
  }
  const paired = parts.flat();
  const lengths = [before.length, after.length];
  if (Math.min(...lengths) === 0 || Math.max(...lengths) > MAX_REWRAPPED_LINES) return paired;
  if (withoutSpace(before.join('')) === withoutSpace(after.join(''))) return [{ kind: 'spacing', before, after }];
  // Where most words only went to another line, the block reads better as one edit.
  const isRewrapped =
    before.length !== after.length &&
    similarity(wordsOf(before), wordsOf(after)) >= MIN_REWRAPPED_SIMILARITY &&
    2 * wordDistance({ before, after }) < paired.reduce((sum, each) => sum + wordDistance(each), 0);
  return isRewrapped ? [{ kind: 'edited', before, after }] : paired;
}

/** Every line of both texts, in order. Lines are matched without their white space. */
export function* lineChanges(from: string[], to: string[]): Steps<LineChange[]> {
  const hunks = yield* diffFrom(new Numbering(from.map(withoutSpace)), to.map(withoutSpace));
  const changes: LineChange[] = [];
  let [a, b] = [0, 0];
  const matchUpTo = (end: number): void => {
    for (; a < end; a++, b++) {
      changes.push({ kind: from[a] === to[b] ? 'same' : 'spacing', before: [from[a]], after: [to[b]] });
    }
  };
  for (const { aStart, aEnd, bStart, bEnd } of hunks) {
    matchUpTo(aStart);
    const inHunk = yield* changesInHunk(from.slice(aStart, aEnd), to.slice(bStart, bEnd));
    for (const change of inHunk) changes.push(change);
    [a, b] = [aEnd, bEnd];
    yield;
  }
  matchUpTo(from.length);
  return changes;
}

/** The new text of a change as one line; of a removal, the old text. */
export function textOfChange({ before, after }: LineChange): string {
  return (after.length > 0 ? after : before).join(' ');
}

/**
 * Gives each blank line or lone bracket the value of the nearest line with words among the like changes around it. Such
 * lines match others by chance, so what is found out about them alone means little.
 */
export function followNeighbours<Value>(changes: LineChange[], values: Value[]): Value[] {
  const followed = [...values];
  const settled = changes.map((change) => hasWords(textOfChange(change)));
  const follow = (at: number, neighbour: number): void => {
    if (settled[at] || !settled[neighbour] || changes[at].kind !== changes[neighbour].kind) return;
    [followed[at], settled[at]] = [followed[neighbour], true];
  };
  for (let at = 1; at < changes.length; at++) follow(at, at - 1);
  for (let at = changes.length - 2; at >= 0; at--) follow(at, at + 1);
  return followed;
}

/** The change that each line of the old text, or of the new one, is part of. */
export function byLine(changes: LineChange[], text: 'before' | 'after'): LineChange[] {
  return changes.flatMap((change) => change[text].map(() => change));
}
