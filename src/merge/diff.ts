import { Matcher } from './matcher';
import { Numbering } from './numbering';
import { shiftChanges } from './shift';
import { type Steps, withoutPause } from './steps';

/** The tokens of `a` from `aStart` up to `aEnd` give way to those of `b` from `bStart` up to `bEnd`. */
export interface Hunk {
  aStart: number;
  aEnd: number;
  bStart: number;
  bEnd: number;
}

export const UNMATCHED = -1;

/** The changes that turn `a` into `b`, in order, with at least one unchanged token between any two. */
export function diff(a: readonly string[], b: readonly string[]): Hunk[] {
  return withoutPause(diffFrom(new Numbering(a), b));
}

/** For each token of `a`, its place in `b`, or `UNMATCHED` if the diff has it changed. */
export function matchesIn(a: readonly string[], b: readonly string[]): Int32Array {
  const matches = new Int32Array(a.length).fill(UNMATCHED);
  let [inA, inB] = [0, 0];
  for (const hunk of [...diff(a, b), { aStart: a.length, aEnd: 0, bEnd: 0 }]) {
    while (inA < hunk.aStart) matches[inA++] = inB++;
    [inA, inB] = [hunk.aEnd, hunk.bEnd];
  }
  return matches;
}

/** `diff` in steps, from a sequence that is numbered once for any number of comparisons. */
export function* diffFrom(a: Numbering, b: readonly string[]): Steps<Hunk[]> {
  const matcher = new Matcher(a.first, a.of(b), a.unknown + 1);
  yield;
  yield* matcher.run();
  yield;
  const { changedA, changedB } = matcher;
  const hunks = collectHunks(changedA, changedB);
  // Among equal lines, shifting would pull replaced lines away from their replacements.
  if (hunks.every(({ aEnd, bEnd }) => aEnd === bEnd)) return hunks;
  shiftChanges(a.tokens, changedA, changedB);
  shiftChanges(b, changedB, changedA);
  return collectHunks(changedA, changedB);
}

function collectHunks(changedA: Uint8Array, changedB: Uint8Array): Hunk[] {
  const hunks: Hunk[] = [];
  for (let aEnd = 0, bEnd = 0; aEnd < changedA.length || bEnd < changedB.length; aEnd++, bEnd++) {
    const aStart = aEnd;
    const bStart = bEnd;
    while (aEnd < changedA.length && changedA[aEnd]) aEnd++;
    while (bEnd < changedB.length && changedB[bEnd]) bEnd++;
    if (aEnd > aStart || bEnd > bStart) hunks.push({ aStart, aEnd, bStart, bEnd });
  }
  return hunks;
}
