import { Matcher } from './matcher';
import { Numbering } from './numbering';
import { shiftChanges } from './shift';

/** The tokens of `a` from `aStart` up to `aEnd` give way to those of `b` from `bStart` up to `bEnd`. */
export interface Hunk {
  aStart: number;
  aEnd: number;
  bStart: number;
  bEnd: number;
}

/** The changes that turn `a` into `b`, in order, with at least one unchanged token between any two. */
export function diff(a: readonly string[], b: readonly string[]): Hunk[] {
  return diffFrom(a)(b);
}

/** `diff` from one sequence to several, reading that one only once. */
export function diffFrom(a: readonly string[]): (b: readonly string[]) => Hunk[] {
  const numbering = new Numbering(a);
  return (b) => {
    const { changedA, changedB } = new Matcher(numbering.first, numbering.of(b), numbering.unknown + 1);
    const hunks = collectHunks(changedA, changedB);
    // Among equal lines, shifting would pull replaced lines away from their replacements.
    if (hunks.every(({ aEnd, bEnd }) => aEnd === bEnd)) return hunks;
    shiftChanges(a, changedA, changedB);
    shiftChanges(b, changedB, changedA);
    return collectHunks(changedA, changedB);
  };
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
