import { diff, type Hunk } from '../../merge/diff';
import { tokensOf } from '../text/tokens';
import { hasWords, spaceBefore, withoutSpace } from './lineChanges';

/** A stretch of an edited line. */
export interface Piece {
  kind: 'same' | 'added' | 'removed';
  text: string;
}

/** Longer texts are compared as wholes. */
const MAX_CHARACTERS = 20_000;

/** The words of the lines as if they were one line, each with the white space before it. */
function spacedWords(lines: string[]): string[] {
  const words: string[] = [];
  let space = '';
  for (const token of tokensOf([lines.map((line, at) => (at === 0 ? line : line.trim())).join(' ')])) {
    if (token.trim() !== '') words.push(space + token);
    space = token.trim() === '' ? space + token : '';
  }
  return words;
}

/** Two replacements with only a mark of punctuation between them read better as one. */
function joinNeighbours(hunks: Hunk[], words: string[]): Hunk[] {
  const joined: Hunk[] = [];
  for (const hunk of hunks) {
    const last = joined.at(-1);
    const replaces = [last, hunk].every((each) => each && each.aEnd > each.aStart && each.bEnd > each.bStart);
    if (last && replaces && hunk.bStart - last.bEnd === 1 && !hasWords(words[last.bEnd])) {
      Object.assign(last, { aEnd: hunk.aEnd, bEnd: hunk.bEnd });
    } else joined.push({ ...hunk });
  }
  return joined;
}

/**
 * `after` as one line, with the words of `before` that it lost unless `showRemoved` is false. White space counts only if
 * nothing else changed.
 */
export function piecesOf(before: string[], after: string[], showRemoved = true): Piece[] {
  const [old, now] = [before.join('\n'), after.join('\n')];
  const onlySpacing = withoutSpace(old) === withoutSpace(now);
  const split = (lines: string[]): string[] => {
    if (old.length + now.length > MAX_CHARACTERS) return [lines.join(' ')];
    return onlySpacing ? tokensOf(lines).slice(0, -1) : spacedWords(lines);
  };
  const [a, b] = [split(before), split(after)];
  const hunks = onlySpacing ? diff(a, b) : joinNeighbours(diff(a.map(withoutSpace), b.map(withoutSpace)), b);

  const pieces: Piece[] = [];
  const add = (kind: Piece['kind'], text: string): void => {
    const last = pieces.at(-1);
    if (last?.kind === kind) last.text += text;
    else if (text !== '') pieces.push({ kind, text });
  };
  let at = 0;
  for (const { aStart, aEnd, bStart, bEnd } of hunks) {
    const [removed, added] = [showRemoved ? a.slice(aStart, aEnd).join('') : '', b.slice(bStart, bEnd).join('')];
    if (removed + added === '') continue;
    const space = onlySpacing ? '' : spaceBefore(added || removed);
    add('same', b.slice(at, bStart).join('') + space);
    add('removed', onlySpacing ? removed : removed.trimStart());
    add('added', onlySpacing ? added : added.trimStart());
    // The removed words are still drawn, so the next word stands as far from them as it did.
    if (!onlySpacing && added === '' && bEnd < b.length) b[bEnd] = spaceBefore(a[aEnd]) + b[bEnd].trimStart();
    at = bEnd;
  }
  add('same', b.slice(at).join(''));
  return pieces;
}
