import { splitWords } from '../../merge/words';

/** Names, numbers and single marks of punctuation. */
export function wordsAndMarks(lines: readonly string[]): string[] {
  return splitWords(lines).filter((token) => token.trim() !== '');
}

/** The words to merge. A dotted number stays whole: merging its parts would make up a version that nobody wrote. */
export function tokensOf(lines: readonly string[]): string[] {
  const tokens: string[] = [];
  let afterNumber = false;
  const words = splitWords(lines);
  for (let at = 0; at < words.length; at++) {
    if (afterNumber && words[at] === '.' && /^\d/.test(words[at + 1])) tokens[tokens.length - 1] += `.${words[++at]}`;
    else tokens.push(words[at]);
    afterNumber = /^v?\d/.test(words[at]);
  }
  return tokens;
}
