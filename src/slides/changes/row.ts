import { type LineChange, textOfChange } from './lineChanges';
import { type Piece, piecesOf } from './pieces';
import type { SideChange } from './sideChanges';
import type { Verdict } from './judge';

/** In lines and characters of the editor's font. */
export interface Room {
  lines: number;
  width: number;
}

/** A change as the Slides view shows it. */
export interface Row {
  kind: LineChange['kind'];
  pieces: Piece[];
  verdict?: Verdict;
  /** Both sides made this change. */
  shared?: boolean;
  /** Unchanged or shared lines are left out above it. */
  gap?: boolean;
  /** How many more changes of its run are left out. */
  more?: number;
  /** It may take more than one line. */
  wraps?: boolean;
}

/** One of a slide's own lines, on its card. */
export interface CardRow {
  pieces: Piece[];
  /** How many lines it may wrap over. */
  height: number;
  /** The other cards have it too. */
  common: boolean;
  /** Lines are left out above it. */
  gap: boolean;
}

const MAX_PIECE_LENGTH = 1000;
/** About how many characters a line loses by being wrapped between words. */
export const WRAP_LOSS = 5;

export function linesFor(characters: number, width: number): number {
  return characters <= width ? 1 : Math.ceil(characters / Math.max(width - WRAP_LOSS, 1));
}

const expandTabs = (text: string): string => text.replaceAll('\t', '  ');
const showSpace = (text: string): string =>
  text
    .replace(/ {7,}/g, (run) => `·×${run.length}`)
    .replaceAll(' ', '·')
    .replaceAll('\t', '→')
    .replaceAll('\n', '↵');

// Neither cut splits a surrogate pair.
const head = (text: string, length: number): string => text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
const tail = (text: string, length: number): string => text.slice(-length).replace(/^[\udc00-\udfff]/, '');

export const lengthOf = (pieces: Piece[]): number => pieces.reduce((sum, { text }) => sum + text.length, 0);
export const indentationOf = (text: string): number => expandTabs(head(text, MAX_PIECE_LENGTH)).search(/\S|$/);

/** A change as one line, less `indentation`. An added line that has a rival marks the words in which they differ. */
export function piecesOfChange(change: LineChange & Pick<SideChange, 'rival'>, indentation: number): Piece[] {
  const { kind, before, after, rival } = change;
  let pieces: Piece[] = [{ kind: 'same', text: textOfChange(change) }];
  if (kind === 'edited' || kind === 'spacing') pieces = piecesOf(before, after);
  else if (kind === 'added' && rival) pieces = piecesOf(rival, after, false);
  return printable(pieces, indentation);
}

/** One line's pieces without `indentation`, tabs or great length. White space that is itself the change gets signs. */
export function printable(pieces: Piece[], indentation: number): Piece[] {
  return pieces.map((piece, at) => {
    let { text } = piece;
    if (text.length > MAX_PIECE_LENGTH)
      text = `${head(text, MAX_PIECE_LENGTH / 2)}…${tail(text, MAX_PIECE_LENGTH / 2)}`;
    if (piece.kind !== 'same' && piece.text.trim() === '') return { ...piece, text: showSpace(text) };
    text = expandTabs(text).replaceAll('\n', ' ');
    return { ...piece, text: at === 0 ? text.slice(Math.min(indentation, indentationOf(text))) : text };
  });
}

/** Shortens the unchanged stretches as far as it takes to fit `width`, but keeps `leastContext` characters of each. */
export function foldPieces(pieces: Piece[], width: number, leastContext: number): Piece[] {
  if (lengthOf(pieces) <= width || pieces.every(({ kind }) => kind === 'same')) return pieces;
  const keeping = (context: number): Piece[] =>
    pieces.map((piece, at) => {
      if (piece.kind !== 'same') return piece;
      const text = at === 0 ? piece.text.trimStart() : piece.text;
      // What comes before a change says more about it than what comes after.
      const start = at === 0 ? '' : head(text, Math.ceil(context / 2));
      const end = at === pieces.length - 1 ? '' : tail(text, context);
      return { ...piece, text: start.length + end.length + 1 < text.length ? `${start}…${end}` : text };
    });
  let context = Math.max(width, leastContext);
  while (context > leastContext && lengthOf(keeping(context)) > width) context--;
  return keeping(context);
}
