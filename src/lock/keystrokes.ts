import { countLineEnds } from '../markers/lines';
import type { TextChange, TextPosition } from './regionEdits';

/** The way from one position to another. `character` counts from the first if both are in one line. */
interface CursorMove {
  lines: number;
  character: number | 'line end';
}

/** What a key did, told from where the cursor was, so that it can be done again in another place. */
export interface Keystroke {
  toStart: CursorMove;
  /** From the start to the end of the text that the key replaced. */
  toEnd: CursorMove;
  text: string;
}

/** The lines around the cursor as they were before a change, and how many lines the file had above and below them. */
export interface NearbyLines {
  above: number;
  lines: string[];
  below: number;
}

function moveBetween(from: TextPosition, to: TextPosition, lineLength?: number): CursorMove {
  const lines = to.line - from.line;
  const character = lines === 0 ? to.character - from.character : to.character;
  return { lines, character: character > 0 && to.character === lineLength ? 'line end' : character };
}

function afterMove(lines: string[], from: TextPosition, move: CursorMove): TextPosition {
  const line = Math.min(Math.max(from.line + move.lines, 0), lines.length - 1);
  const { length } = lines[line];
  const character = move.character === 'line end' ? length : move.character + (move.lines === 0 ? from.character : 0);
  if (move.lines === 0 && move.character === -1 && character < 0 && line > 0) {
    return { line: line - 1, character: lines[line - 1].length };
  }
  if (move.lines === 0 && move.character === 1 && character > length && line + 1 < lines.length) {
    return { line: line + 1, character: 0 };
  }
  return { line, character: Math.min(Math.max(character, 0), length) };
}

export function afterText(start: TextPosition, text: string): TextPosition {
  const lines = countLineEnds(text);
  const character = text.length - text.lastIndexOf('\n') - 1;
  return { line: start.line + lines, character: lines === 0 ? start.character + character : character };
}

/** A key that only moves the cursor is a change of nothing. `lineLength` is that of the line where it starts. */
export function keystrokeOf(cursor: TextPosition, { range, text }: TextChange, lineLength?: number): Keystroke {
  const { start, end } = range;
  // Backspace and Delete take one character, which in another place need not be a line end.
  if (text === '' && start.character === lineLength && end.line === start.line + 1 && end.character === 0) {
    return { toStart: { lines: 0, character: start.line - cursor.line }, toEnd: { lines: 0, character: 1 }, text };
  }
  const toStart = moveBetween(cursor, start, lineLength);
  return { toStart, toEnd: moveBetween(start, end), text: text.replaceAll('\r\n', '\n') };
}

/** A file's lines and its cursor after these keystrokes. */
export function retype(
  original: string[],
  from: TextPosition,
  keystrokes: Keystroke[],
): { lines: string[]; cursor: TextPosition } {
  let lines = original;
  let cursor = afterMove(lines, from, { lines: 0, character: 0 });
  for (const { toStart, toEnd, text } of keystrokes) {
    const start = afterMove(lines, cursor, toStart);
    const end = toEnd.lines + start.line < lines.length ? afterMove(lines, start, toEnd) : start;
    const typed = lines[start.line].slice(0, start.character) + text + lines[end.line].slice(end.character);
    lines = lines.slice(0, start.line).concat(typed.split('\n'), lines.slice(end.line + 1));
    cursor = afterText(start, text);
  }
  return { lines, cursor };
}

/** A file's lines as they were before a series of changes, each of which stayed within its nearby lines. */
export function linesBefore(now: string[], changes: NearbyLines[]): string[] {
  return changes.reduceRight(
    (after, { above, lines, below }) => after.slice(0, above).concat(lines, after.slice(after.length - below)),
    now,
  );
}

/** One change of whole lines that turns `before` into `after`. Undefined if they are equal. */
export function changeBetween(before: string[], after: string[]): TextChange | undefined {
  // At least one line is replaced by at least one, so no line end need be added or removed.
  const most = Math.min(before.length, after.length) - 1;
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [old, text] = [before, after].map((lines) => lines.slice(head, lines.length - tail).join('\n'));
  const start = { line: head, character: 0 };
  return old === text ? undefined : { range: { start, end: afterText(start, old) }, text };
}
