import { joinWords, splitWords } from '../../merge/words';
import { memoize } from '../once';
import { occursMoreThan } from '../text/occurs';
import { tally } from '../text/tally';
import type { Change } from './change';
import { editsBetween } from './edit';
import { changesOneLine } from './pairing';

/** The text that took the place of an old word, or quotation mark, if any did. */
export type Renames = (word: string) => string | undefined;

/** A new name may be qualified, as in `a.b.c`. */
const MAX_TOKENS = 5;

/** The words that a side mostly replaced, and mostly with the same text. */
export function renamesOf(change: Change): Renames {
  const replacements = new Map<string, string[]>();
  for (const line of change.pairedEdits().filter(changesOneLine)) {
    const before = splitWords([change.base[line.start]]);
    for (const { start, end, tokens } of editsBetween(before, splitWords(line.tokens))) {
      const word = before[start];
      if (end - start !== 1 || tokens.length === 0 || tokens.length > MAX_TOKENS || !/^[\p{L}_'"]/u.test(word))
        continue;
      if (!replacements.has(word)) replacements.set(word, []);
      replacements.get(word)?.push(tokens.join(''));
    }
  }
  return memoize((word) => {
    const texts = replacements.get(word);
    if (!texts) return undefined;
    const [text, count] = [...tally(texts)].reduce((best, next) => (next[1] > best[1] ? next : best));
    if (count <= texts.length / 2) return undefined;
    const mayRemain = text.includes(word) ? count : count / 2;
    return occursMoreThan(mayRemain, word, change.lines, (line) => splitWords([line])) ? undefined : text;
  });
}

export function rename(lines: string[], renames: Renames): string[] {
  return joinWords(splitWords(lines).map((word) => renames(word) ?? word));
}
