import { splitWords } from '../../merge/words';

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
