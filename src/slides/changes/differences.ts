import type { Steps } from '../../merge/steps';
import { tally } from '../text/tally';
import { hasWords, type LineChange, lineChanges, textOfChange, withoutSpace } from './lineChanges';
import { withoutReplaced } from './pieces';
import { foldPieces, piecesOfChange, type Room, type Row } from './row';

/** What sets a slide apart from the others of its deck. */
export interface Difference {
  /** An earlier slide, from 1, that has the same lines in another order, or the same text in another layout. */
  like?: { slide: number; but: 'order' | 'spacing' };
  /** From the first other slide that has other lines. Those that fewest slides share come first. */
  changes: LineChange[];
}

const MIN_CONTEXT = 3;

const keyOf = (change: LineChange): string => change.kind + withoutSpace(textOfChange(change));

/** One for each slide. */
export function* differences(slides: string[][]): Steps<Difference[]> {
  const squeezed = slides.map((lines) => lines.map(withoutSpace).filter(Boolean));
  const texts = squeezed.map((lines) => lines.join(''));
  const sorted = squeezed.map((lines) => lines.toSorted().join(''));
  const found: Difference[] = [];
  for (const [index, lines] of slides.entries()) {
    const [sameText, sameLines] = [texts.indexOf(texts[index]), sorted.indexOf(sorted[index])];
    if (sameText < index) found.push({ like: { slide: sameText + 1, but: 'spacing' }, changes: [] });
    else if (sameLines < index) found.push({ like: { slide: sameLines + 1, but: 'order' }, changes: [] });
    else {
      const other = slides.find((_, at) => sorted[at] !== '' && sorted[at] !== sorted[index]) ?? [];
      const changes = (yield* lineChanges(other, lines)).filter(({ kind }) => kind !== 'same' && kind !== 'spacing');
      const worded = changes.filter((change) => hasWords(textOfChange(change)));
      found.push({ changes: worded.length > 0 ? worded : changes.filter((change) => textOfChange(change).trim()) });
    }
  }
  const counts = tally(found.flatMap(({ changes }) => [...new Set(changes.map(keyOf))]));
  return found.map(({ like, changes }) => {
    // A line that the slide has says more than one that it lacks.
    const ranked = changes.map((change) => ({
      change,
      rank: (counts.get(keyOf(change)) ?? 0) + (change.kind === 'removed' ? slides.length : 0),
    }));
    return { like, changes: ranked.sort((a, b) => a.rank - b.rank).map(({ change }) => change) };
  });
}

export function differenceRows({ changes }: Difference, { lines, width }: Room): Row[] {
  return changes.slice(0, lines).map((change, at) => ({
    kind: change.kind,
    pieces: foldPieces(withoutReplaced(piecesOfChange(change, Infinity)), width, MIN_CONTEXT),
    more: at === lines - 1 ? changes.length - lines : 0,
  }));
}
