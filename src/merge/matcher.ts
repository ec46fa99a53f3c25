import { diffArrays } from 'diff';
import { type Pairs, uniqueRuns, uniqueTokens } from './anchors';
import { withoutChanceMatches } from './chanceMatches';
import type { Steps } from './steps';
import { type Subsequence, select, slice, whole } from './subsequence';

// Myers's search costs the square of the edits it finds. It may look for many while the budget lasts, then for few,
// which keeps the whole linear. A budget in steps, unlike one in time, gives the same result on every run.
const MANY_EDITS = 200;
const FEW_EDITS = 16;
const BUDGET = 60_000;
const MAX_CUT_DEPTH = 4;

/** Finds a common subsequence of two numbered sequences: a long one where that is cheap, and always a true one. */
export class Matcher {
  /** 1 for each token outside the subsequence. */
  readonly changedA: Uint8Array;
  readonly changedB: Uint8Array;
  private budget: number;
  /** Scratch space of `shared`, all 0 between calls. */
  private readonly renumbered: Int32Array;

  /** All tokens are below `kinds`. */
  constructor(
    private readonly a: Int32Array,
    private readonly b: Int32Array,
    private readonly kinds: number,
  ) {
    this.changedA = new Uint8Array(a.length).fill(1);
    this.changedB = new Uint8Array(b.length).fill(1);
    this.budget = BUDGET + a.length;
    this.renumbered = new Int32Array(kinds);
  }

  /** Fills in `changedA` and `changedB`. */
  *run(): Steps {
    const { a, b, kinds } = this;
    const [innerA, innerB] = this.trimEdges(whole(a), whole(b));
    const solidA = withoutChanceMatches(innerA, a.length, b, kinds);
    yield;
    const solidB = withoutChanceMatches(innerB, b.length, a, kinds);
    yield;
    this.match(solidA, solidB, 0);
  }

  private match(wholeA: Subsequence, wholeB: Subsequence, depth: number): void {
    const [innerA, innerB] = this.trimEdges(wholeA, wholeB);
    if (innerA.tokens.length === 0 || innerB.tokens.length === 0) return;
    const [a, b, kinds] = this.shared(innerA, innerB);
    if (kinds === 0 || this.matchInPlace(innerA, innerB, Math.min(a.tokens.length, b.tokens.length))) return;

    const shortest = this.myers(a.tokens, b.tokens);
    if (shortest) return shortest.a.forEach((index, pair) => this.keep(a, index, b, shortest.b[pair]));

    if (depth < MAX_CUT_DEPTH) {
      let anchors = uniqueTokens(a.tokens, b.tokens, kinds);
      // A stray unique token in repetitive text says less about the alignment than runs do.
      if (anchors.a.length * MANY_EDITS < a.tokens.length) anchors = longer(anchors, uniqueRuns(a.tokens, b.tokens));
      if (anchors.a.length > 0) return this.cut(a, b, anchors, depth);
    }
    this.matchWindows(a, b);
  }

  private keep(a: Subsequence, inA: number, b: Subsequence, inB: number): void {
    this.changedA[a.places[inA]] = 0;
    this.changedB[b.places[inB]] = 0;
  }

  private trimEdges(a: Subsequence, b: Subsequence): [Subsequence, Subsequence] {
    let start = 0;
    let endA = a.tokens.length;
    let endB = b.tokens.length;
    for (; start < endA && start < endB && a.tokens[start] === b.tokens[start]; start++) this.keep(a, start, b, start);
    while (start < endA && start < endB && a.tokens[endA - 1] === b.tokens[endB - 1]) this.keep(a, --endA, b, --endB);
    return [slice(a, start, endA), slice(b, start, endB)];
  }

  /** Both parts without the tokens that only one has, numbered afresh from 0, and how many kinds are left. */
  private shared(a: Subsequence, b: Subsequence): [Subsequence, Subsequence, number] {
    const { renumbered } = this;
    let kinds = 0;
    for (let index = 0; index < a.tokens.length; index++) renumbered[a.tokens[index]] = -1;
    for (let index = 0; index < b.tokens.length; index++) {
      if (renumbered[b.tokens[index]] === -1) renumbered[b.tokens[index]] = ++kinds;
    }
    const result: [Subsequence, Subsequence, number] = [renumber(a, renumbered), renumber(b, renumbered), kinds];
    for (let index = 0; index < a.tokens.length; index++) renumbered[a.tokens[index]] = 0;
    return result;
  }

  /** Among equal lines, Myers reads a replaced line as an insertion here and a deletion far away. */
  private matchInPlace(a: Subsequence, b: Subsequence, mostPossible: number): boolean {
    if (a.tokens.length !== b.tokens.length) return false;
    let equal = 0;
    for (let index = 0; index < a.tokens.length; index++) if (a.tokens[index] === b.tokens[index]) equal++;
    if (equal < mostPossible) return false;
    for (let index = 0; index < a.tokens.length; index++) {
      if (a.tokens[index] === b.tokens[index]) this.keep(a, index, b, index);
    }
    return true;
  }

  private get editLimit(): number {
    return this.budget > 0 ? MANY_EDITS : FEW_EDITS;
  }

  private myers(a: Int32Array, b: Int32Array): Pairs | undefined {
    const maxEditLength = this.editLimit;
    if (Math.abs(a.length - b.length) > maxEditLength) return undefined;
    const changes = diffArrays(toArray(a), toArray(b), { maxEditLength });
    const pairs: Pairs = { a: [], b: [] };
    let inA = 0;
    let inB = 0;
    for (const { added, removed, count } of changes ?? []) {
      for (let step = 0; !added && !removed && step < count; step++) {
        pairs.a.push(inA + step);
        pairs.b.push(inB + step);
      }
      if (!added) inA += count;
      if (!removed) inB += count;
    }
    const edits = changes ? a.length + b.length - 2 * pairs.a.length : maxEditLength;
    this.budget -= (edits * edits) / 2;
    return changes && pairs;
  }

  private cut(a: Subsequence, b: Subsequence, anchors: Pairs, depth: number): void {
    let inA = 0;
    let inB = 0;
    for (let anchor = 0; anchor <= anchors.a.length; anchor++) {
      const endA = anchors.a[anchor] ?? a.tokens.length;
      const endB = anchors.b[anchor] ?? b.tokens.length;
      while (inA < endA && inB < endB && a.tokens[inA] === b.tokens[inB]) this.keep(a, inA++, b, inB++);
      if (inA < endA && inB < endB) this.match(slice(a, inA, endA), slice(b, inB, endB), depth + 1);
      if (anchor < anchors.a.length) this.keep(a, endA, b, endB);
      inA = endA + 1;
      inB = endB + 1;
    }
  }

  /** With nothing to cut at, compares a window at a time. Its far half is redone, as the window's end distorts it. */
  private matchWindows(a: Subsequence, b: Subsequence): void {
    let inA = 0;
    let inB = 0;
    while (inA < a.tokens.length && inB < b.tokens.length) {
      if (a.tokens[inA] === b.tokens[inB]) {
        this.keep(a, inA++, b, inB++);
        continue;
      }
      const size = this.editLimit;
      const pairs = this.myers(a.tokens.subarray(inA, inA + size), b.tokens.subarray(inB, inB + size));
      const trusted = Math.ceil((pairs?.a.length ?? 0) / 2);
      for (let pair = 0; pairs && pair < trusted; pair++) this.keep(a, inA + pairs.a[pair], b, inB + pairs.b[pair]);
      inA += pairs && trusted > 0 ? pairs.a[trusted - 1] + 1 : size;
      inB += pairs && trusted > 0 ? pairs.b[trusted - 1] + 1 : size;
    }
  }
}

/** Keeps the tokens whose new number, counted from 1, is set. */
function renumber(part: Subsequence, numbers: Int32Array): Subsequence {
  const kept = select(part, (index) => numbers[part.tokens[index]] > 0);
  for (let index = 0; index < kept.tokens.length; index++) kept.tokens[index] = numbers[kept.tokens[index]] - 1;
  return kept;
}

/** `Array.from` goes through an iterator, which takes several times as long. */
function toArray(tokens: Int32Array): number[] {
  const array = new Array<number>(tokens.length);
  for (let index = 0; index < tokens.length; index++) array[index] = tokens[index];
  return array;
}

function longer(first: Pairs, second: Pairs): Pairs {
  return second.a.length > first.a.length ? second : first;
}
