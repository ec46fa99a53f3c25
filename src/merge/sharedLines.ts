import { sharedEdges } from '../markers/edges';
import { diff } from './diff';

export interface Sections {
  ours: string[];
  base: string[];
  theirs: string[];
}

/** Merged lines, or a conflict. */
export type MergedPiece = string[] | Sections;

/** Moves out the lines that both sides start and end with. The base stays whole, as in git's zdiff3. */
export function trimSharedLines({ ours, base, theirs }: Sections): MergedPiece[] {
  const { head, tail } = sharedEdges([ours, theirs]);
  const inner = (side: string[]): string[] => side.slice(head, side.length - tail);
  return [ours.slice(0, head), { ours: inner(ours), base, theirs: inner(theirs) }, ours.slice(ours.length - tail)];
}

/** Moves out every line that both sides share, which may leave several conflicts, none with a base. */
export function splitAtSharedLines({ ours, theirs }: Sections): MergedPiece[] {
  // A diff and its reverse can match different lines. A fixed order makes exchanged sides give the mirrored result.
  const oursFirst = ours.join('\n') < theirs.join('\n');
  const [a, b] = oursFirst ? [ours, theirs] : [theirs, ours];
  const pieces: MergedPiece[] = [];
  let done = 0;
  for (const { aStart, aEnd, bStart, bEnd } of diff(a, b)) {
    const sides = [a.slice(aStart, aEnd), b.slice(bStart, bEnd)];
    if (!oursFirst) sides.reverse();
    pieces.push(a.slice(done, aStart), { ours: sides[0], base: [], theirs: sides[1] });
    done = aEnd;
  }
  pieces.push(a.slice(done));
  return pieces;
}
