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
const ONLY_WORDS = new RegExp(`${WORD}|${UNSPACED}`, 'gu');

/** The words of a text in any script, without the spaces and punctuation between them. Digits and `_` count as letters. */
export function wordsIn(text: string): string[] {
  return text.match(ONLY_WORDS) ?? [];
}

/** Whether the text has a letter or a digit. */
export function hasWords(text: string): boolean {
  return /[\p{L}\p{N}]/u.test(text);
}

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

export function indentOf(line: string): string {
  return line.slice(0, line.length - line.trimStart().length);
}

/** The words of the lines without their indentation, and the indentation before each word that starts a line. */
function splitOffIndents(lines: readonly string[]): { words: string[]; indents: Map<number, string> } {
  const words = splitWords(lines.map((line) => line.trimStart()));
  const indents = new Map<number, string>();
  words.forEach((_, index) => {
    if (index === 0 || words[index - 1] === '\n') indents.set(index, indentOf(lines[indents.size]));
  });
  return { words, indents };
}

/**
 * The spans of `to` that differ from `from`. Changed words with only spaces between them make one span.
 * A line's indentation is a span only where it differs and the line has no other span.
 */
export function changedWords(from: readonly string[], to: readonly string[]): Span[] {
  if (characterCount(from) + characterCount(to) > MAX_HIGHLIGHTED_CHARACTERS) return [];
  const [before, after] = [from, to].map(splitOffIndents);
  const hunks = diff(before.words, after.words);

  const spans: Span[] = [];
  let open: Span | undefined;
  let reindented: Span | undefined;
  let [line, column, nextHunk, growth] = [0, 0, 0, 0];
  after.words.forEach((word, index) => {
    for (; hunks[nextHunk]?.bEnd <= index; nextHunk++) growth = hunks[nextHunk].bEnd - hunks[nextHunk].aEnd;
    const changed = hunks[nextHunk]?.bStart <= index;
    const indent = after.indents.get(index);
    if (indent !== undefined) {
      column = indent.length;
      const oldIndent = changed ? indent : (before.indents.get(index - growth) ?? indent);
      reindented = indent !== oldIndent && indent !== '' ? { line, start: 0, end: column } : undefined;
    }
    const start = column;
    column += word.length;
    if (word === '\n') {
      if (reindented && spans.at(-1)?.line !== line) spans.push(reindented);
      line++;
      open = undefined;
    } else if (changed) {
      if (open) open.end = column;
      else spans.push((open = { line, start, end: column }));
    } else if (word.trim() !== '') open = undefined;
  });
  return spans;
}
