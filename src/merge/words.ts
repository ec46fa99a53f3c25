import { characterCount, splitLines } from '../markers/lines';
import { diff } from './diff';

/** Part of one line, in UTF-16 columns. */
export interface Span {
  line: number;
  start: number;
  end: number;
}

/** `changedWords` gives nothing where the two texts together have more characters than this. */
export const MAX_HIGHLIGHTED_CHARACTERS = 200_000;

// Scripts written without spaces count a character as a word, or a whole sentence would be one.
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]`;
// An unbounded repeat overflows the engine's stack on a word of some megabytes.
const WORD = String.raw`(?:(?!${UNSPACED})[\p{L}\p{N}\p{M}_]){1,4096}`;
// Accents, skin tones and joined emoji stay with the character before them, and a flag stays whole.
const CHARACTER = String.raw`\p{RI}{2}|.(?:\p{M}|\p{Emoji_Modifier}|\u200d\p{Extended_Pictographic}){0,64}`;
const TOKEN = new RegExp(String.raw`${WORD}|\s{1,4096}|${CHARACTER}`, 'gsu');

/** Words, runs of spaces and single other characters, with `'\n'` after each line. */
export function splitWords(lines: readonly string[]): string[] {
  const tokens: string[] = [];
  for (const line of lines) {
    for (const token of line.match(TOKEN) ?? []) tokens.push(token);
    tokens.push('\n');
  }
  return tokens;
}

/** The lines that the tokens spell. Tokens after the last `'\n'` make a line too. */
export function joinWords(tokens: readonly string[]): string[] {
  return splitLines(tokens.join(''));
}

/** The spans of `to` that differ from `from`. Changed words with only spaces between them make one span. */
export function changedWords(from: readonly string[], to: readonly string[]): Span[] {
  if (characterCount(from) + characterCount(to) > MAX_HIGHLIGHTED_CHARACTERS) return [];
  const tokens = splitWords(to);
  const changed = new Uint8Array(tokens.length);
  for (const hunk of diff(splitWords(from), tokens)) changed.fill(1, hunk.bStart, hunk.bEnd);

  const spans: Span[] = [];
  let open: Span | undefined;
  let line = 0;
  let column = 0;
  tokens.forEach((token, index) => {
    const start = column;
    column += token.length;
    if (token === '\n') {
      line++;
      column = 0;
      open = undefined;
    } else if (changed[index]) {
      if (open) open.end = column;
      else spans.push((open = { line, start, end: column }));
    } else if (token.trim() !== '') open = undefined;
  });
  return spans;
}
