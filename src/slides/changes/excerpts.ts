// Which slides get a card, and what each card shows: its slide's own lines, where it parts from the other cards.
import { diff } from '../../merge/diff';
import { hasWords } from '../../merge/words';
import type { Slide } from '../slide';
import { similarity, tallyWords } from '../text/tally';
import { tokensOf } from '../text/tokens';
import { withoutSpace } from './lineChanges';
import type { Piece } from './pieces';
import { type CardRow, foldPieces, indentationOf, linesFor, printable, type Room, WRAP_LOSS } from './row';

const MOST_CARDS = 4;
const LEAST_LIKELIHOOD = 0.02;
const MIN_CONTEXT = 8;
const MIN_SIMILARITY = 0.6;
/** A line is compared with no more of another slide's lines than this, and only if it is no longer than that. */
const MOST_COMPARED = 20;
const LONGEST_COMPARED = 2000;

/** The slides that get a card, in order, by their numbers from 1. The one that is `shown` always does. */
export function cardedSlides(deck: Slide[], shown: number | undefined): Map<number, Slide> {
  const isRanked = deck.some(({ likelihood }) => likelihood !== undefined);
  const numbers = (holds: (slide: Slide) => boolean): number[] => deck.flatMap((it, at) => (holds(it) ? at + 1 : []));
  const byImportance = [
    ...(shown ? [shown] : []),
    ...numbers((slide) => slide === deck[0]),
    // A slide with a note is a model's answer, or one that the user chose before.
    ...numbers(({ note }) => note !== undefined).reverse(),
    ...numbers(({ likelihood = 0 }) => !isRanked || likelihood >= LEAST_LIKELIHOOD),
  ];
  const chosen = [...new Set(byImportance)].slice(0, MOST_CARDS).sort((a, b) => a - b);
  return new Map(chosen.map((number) => [number, deck[number - 1]]));
}

export function isRespaced(lines: string[], other: string[]): boolean {
  return withoutSpace(lines.join('')) === withoutSpace(other.join(''));
}

/** The lines that say something, with their indexes. Blank lines and lone brackets match others by chance. */
function wordedLines(lines: string[]): { at: number; key: string }[] {
  return lines.flatMap((line, at) => (hasWords(line) ? { at, key: withoutSpace(line) } : []));
}

/** The first line of `own` that is not the line of `other`, or its last if it only ends sooner. */
function partingLine(own: string[], other: string[]): number {
  const [a, b] = [wordedLines(own), wordedLines(other)];
  const worded = a.find(({ key }, index) => key !== b.at(index)?.key) ?? (a.length < b.length ? a.at(-1) : undefined);
  if (worded) return worded.at;
  const exact = own.findIndex((line, at) => line !== other[at]);
  return exact < 0 ? own.length - 1 : exact;
}

/** The line that stands in place of `line` in another slide, of whose lines this slide lacks `candidates`. */
function counterpart(line: string, candidates: string[]): string | undefined {
  const words = tallyWords([line]);
  const [best] = candidates
    .map((candidate) => ({ candidate, alike: similarity(words, tallyWords([candidate])) }))
    .filter(({ alike }) => alike >= MIN_SIMILARITY)
    .sort((a, b) => b.alike - a.alike);
  return best?.candidate;
}

/** Marks the words in which the line differs from its counterparts. Where it only lacks words, an empty mark stands. */
function markedPieces(line: string, counterparts: string[]): Piece[] {
  const tokens = tokensOf([line]).slice(0, -1);
  const hunks = counterparts.flatMap((other) => diff(tokens, tokensOf([other]).slice(0, -1)));
  const onlySpacing = counterparts.every((other) => withoutSpace(other) === withoutSpace(line));
  const isChanged = (at: number): boolean => hunks.some(({ aStart, aEnd }) => aStart <= at && at < aEnd);
  const pieces: Piece[] = [{ kind: 'same', text: '' }];
  [...tokens, ''].forEach((text, at) => {
    // Among changed words, a space is marked only to join two of them.
    const differs = text.trim() === '' && !onlySpacing ? isChanged(at - 1) && isChanged(at + 1) : isChanged(at);
    const kind = differs ? 'added' : 'same';
    if (!differs && pieces.at(-1)?.kind === 'same' && at > 0 && hunks.some(({ aEnd }) => aEnd === at))
      pieces.push({ kind: 'added', text: '' });
    if (pieces.at(-1)?.kind === kind) pieces[pieces.length - 1].text += text;
    else if (text !== '') pieces.push({ kind, text });
  });
  return pieces;
}

/** Another card's slide, as seen from this one. White space counts only if the two differ in nothing else. */
function rivalOf(own: string[], other: string[]): { has: (line: string) => boolean; lacked: string[] } {
  const keyOf = isRespaced(own, other) ? (line: string): string => line : withoutSpace;
  const [ownKeys, otherKeys] = [own, other].map((lines) => new Set(lines.map(keyOf)));
  return {
    has: (line) => otherKeys.has(keyOf(line)),
    lacked: other
      .filter((line) => line.length <= LONGEST_COMPARED && !ownKeys.has(keyOf(line)))
      .slice(0, MOST_COMPARED),
  };
}

/** The rows of one card. `others` are the slides to tell it from, the likeliest first. */
export function excerptRows(own: string[], others: string[][], { lines, width }: Room): CardRow[] {
  if (own.every((line) => line.trim() === '')) return [];
  const rivals = others.map((other) => rivalOf(own, other));
  const isCommon = (at: number): boolean => rivals.length > 0 && rivals.every(({ has }) => has(own[at]));
  const partings = others.map((other) => partingLine(own, other));
  const worded = wordedLines(own).map(({ at }) => at);
  const first = others.length > 0 ? Math.min(...partings) : -1;
  const byImportance = [
    ...partings,
    ...worded.filter((at) => !isCommon(at)),
    ...worded.filter((at) => at > first),
    ...worded.filter((at) => at <= first).reverse(),
    ...[...own.keys()].filter((at) => worded.length === 0 && own[at].trim()),
  ];

  // The lines that tell the cards apart get a row each, then room to wrap. What is left goes to the lines around them.
  const wanted = [...new Set(byImportance)].slice(0, lines);
  const telling = wanted.filter((at) => partings.includes(at) || !isCommon(at));
  const heights = new Map(telling.map((at) => [at, 1]));
  let spare = lines - telling.length;
  for (const at of wanted) {
    const more = Math.min(spare, heights.has(at) ? linesFor(own[at].trim().length, width) - 1 : 1);
    if (more > 0) heights.set(at, (heights.get(at) ?? 0) + more);
    spare -= more;
  }

  const chosen = [...heights].sort((a, b) => a[0] - b[0]);
  const indentation = Math.min(...chosen.filter(([at]) => own[at].trim()).map(([at]) => indentationOf(own[at])));
  return chosen.map(([at, height], row) => {
    const line = own[at];
    const compared = line.length > LONGEST_COMPARED ? [] : rivals.filter(({ has }) => !has(line));
    const counterparts = compared.flatMap(({ lacked }) => counterpart(line, lacked) ?? []);
    const marked = counterparts.length > 0 ? markedPieces(line, counterparts) : [{ kind: 'same', text: line } as const];
    return {
      pieces: foldPieces(printable(marked, indentation), height * width - (height - 1) * WRAP_LOSS, MIN_CONTEXT),
      height,
      common: !telling.includes(at),
      gap: own.slice(row === 0 ? 0 : chosen[row - 1][0] + 1, at).some(hasWords),
    };
  });
}
