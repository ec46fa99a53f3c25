import { diff } from '../../merge/diff';
import { isBlank } from '../text/shape';
import { tokensOf } from '../text/tokens';
import type { Edit } from './edit';

/** The words of the lines at the odd places, and the space around them, which may be none, at the even places. */
export function spacedWords(lines: string[]): string[] {
  const tokens = [''];
  for (const token of tokensOf(lines)) {
    if (isBlank(token)) tokens[tokens.length - 1] += token;
    else tokens.push(token, '');
  }
  return tokens;
}

function wordsOf(spaced: string[]): string[] {
  return spaced.filter((_, index) => index % 2 === 1);
}

/** The edits between two results of `spacedWords`. Words are matched first, so that layout never misleads the diff. */
export function spacedEdits(base: string[], side: string[]): { wording: Edit[]; layout: Edit[] } {
  const wording: Edit[] = [];
  const layout: Edit[] = [];
  let [a, b] = [0, 0];
  const passUpTo = (end: number): void => {
    for (; a < end; a++, b++) if (base[a] !== side[b]) layout.push({ start: a, end: a + 1, tokens: [side[b]] });
  };
  for (const { aStart, aEnd, bStart, bEnd } of diff(wordsOf(base), wordsOf(side))) {
    // Words that are only inserted or deleted take the space before them if that changed, or else the space after.
    const replaces = aEnd > aStart && bEnd > bStart;
    const takesSpaceBefore = !replaces && base[2 * aStart] !== side[2 * bStart];
    const takesSpaceAfter = !replaces && !takesSpaceBefore;
    passUpTo(2 * aStart + Number(!takesSpaceBefore));
    const [end, upTo] = [aEnd, bEnd].map((word) => 2 * word + Number(takesSpaceAfter));
    wording.push({ start: a, end, tokens: side.slice(b, upTo) });
    [a, b] = [end, upTo];
  }
  passUpTo(base.length);
  return { wording, layout };
}
