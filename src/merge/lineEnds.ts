import type { Versions } from './analysis';
import { matchesIn, UNMATCHED } from './diff';
import { linesWithEnds } from './format';
import { byVersion, outlineMerge, piecesOf } from './outline';

const END = /[\r\n]+$/;
/** Stands for all lines of a conflict, and matches no line of a text. */
const IN_CONFLICT = '\0';

const withoutEnd = (line: string): string => line.replace(END, '');

/** Markers do not count: some tools end them with LF in a file of CRLF, and they do not stay. */
export function hasMixedLineEnds(text: string): boolean {
  if (!text.includes('\r')) return false;
  return /\r(?!\n)/.test(text) || (text.includes('\r\n') && /(?:^|\n)(?![<=>|]{7})[^\r\n]*\n/.test(text));
}

/**
 * An editor gives all lines of a file one kind of end. This gives those that merged cleanly their own ends back. Any
 * other line gets the end of the line in whose place it stands, unless that is in a conflict with several kinds.
 */
export function restoreLineEnds(versions: Versions, text: string): string {
  if (!hasMixedLineEnds(versions.ours + versions.theirs)) return text;
  const merged = piecesOf(outlineMerge(byVersion((name) => linesWithEnds(versions[name])))).flatMap((piece) => {
    if (Array.isArray(piece)) return piece;
    const ends = new Set(piece.ours.concat(piece.theirs).flatMap((line) => END.exec(line) ?? []));
    return [ends.size === 1 ? IN_CONFLICT + [...ends][0] : IN_CONFLICT];
  });
  const lines = linesWithEnds(text);
  let next = 0;
  matchesIn(lines.map(withoutEnd), merged.map(withoutEnd)).forEach((match, index) => {
    const model = merged[match === UNMATCHED ? Math.min(next, merged.length - 1) : match] ?? '';
    lines[index] = lines[index].replace(END, (own) => END.exec(model)?.[0] ?? own);
    if (match !== UNMATCHED) next = match + 1;
  });
  return lines.join('');
}
