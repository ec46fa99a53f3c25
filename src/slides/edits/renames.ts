import { joinWords, splitWords } from '../../merge/words';
import { tally } from '../text/tally';
import type { Change } from './change';
import { changesOneLine } from './pairing';
import { editsBetween } from './weave';

/** Each old word, or quotation mark, with the text that took its place. */
export type Renames = Map<string, string>;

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
  const renames: Renames = new Map();
  if (replacements.size === 0) return renames;
  const left = tally(splitWords(change.lines));
  for (const [word, texts] of replacements) {
    const [text, count] = [...tally(texts)].reduce((best, next) => (next[1] > best[1] ? next : best));
    const mayRemain = text.includes(word) ? count : count / 2;
    if (count > texts.length / 2 && (left.get(word) ?? 0) <= mayRemain) renames.set(word, text);
  }
  return renames;
}

export function rename(lines: string[], renames: Renames): string[] {
  return joinWords(splitWords(lines).map((word) => renames.get(word) ?? word));
}
