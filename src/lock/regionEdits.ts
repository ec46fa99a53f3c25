import { countLineEnds, sameLines } from '../markers/lines';

export interface TextPosition {
  line: number;
  character: number;
}

export interface TextChange {
  range: { start: TextPosition; end: TextPosition };
  text: string;
}

/** The whole lines that a lock holds. The text has LF line ends, and lacks the last only at the end of a file. */
export interface LockedLines {
  startLine: number;
  text: string;
}

function compare(a: TextPosition, b: TextPosition): number {
  return a.line - b.line || a.character - b.character;
}

export function endOf({ startLine, text }: LockedLines): TextPosition {
  return { line: startLine + countLineEnds(text), character: text.length - text.lastIndexOf('\n') - 1 };
}

function offsetIn({ startLine, text }: LockedLines, { line, character }: TextPosition): number {
  let offset = 0;
  for (let passed = startLine; passed < line; passed++) offset = text.indexOf('\n', offset) + 1;
  return offset + character;
}

export function liesWithin(place: LockedLines, { range }: TextChange): boolean {
  return range.start.line >= place.startLine && compare(range.end, endOf(place)) <= 0;
}

/** The place after a change that lies within it. */
export function withChange(place: LockedLines, { range, text }: TextChange): LockedLines {
  const [head, tail] = [
    place.text.slice(0, offsetIn(place, range.start)),
    place.text.slice(offsetIn(place, range.end)),
  ];
  return { startLine: place.startLine, text: head + text.replaceAll('\r\n', '\n') + tail };
}

/** The place after a change anywhere in the file. Undefined if its lines can no longer be told from those around. */
export function followChange(place: LockedLines, change: TextChange): LockedLines | undefined {
  const [start, end] = [{ line: place.startLine, character: 0 }, endOf(place)];
  const { range } = change;
  let text = change.text.replaceAll('\r\n', '\n');
  const endsAtLineStart = text === '' ? range.start.character === 0 : text.endsWith('\n');
  if (compare(range.end, start) < (endsAtLineStart ? 1 : 0)) {
    return { ...place, startLine: place.startLine + countLineEnds(text) - (range.end.line - range.start.line) };
  }
  if (compare(range.start, end) > (end.character === 0 ? -1 : 0)) return place;

  // Formatters replace the white space between two lines in one change, which is split here at a line end.
  const [crossesStart, crossesEnd] = [compare(range.start, start) < 0, compare(range.end, end) > 0];
  if ((crossesStart || crossesEnd) && /\S/.test(text)) return undefined;
  if (crossesStart && range.start.character > 0 && !text.includes('\n')) return undefined;
  const startLine = crossesStart ? range.start.line + countLineEnds(text) : place.startLine;
  if (crossesStart) text = text.slice(text.lastIndexOf('\n') + 1);
  if (crossesEnd || place.text === '') text = text.slice(0, text.indexOf('\n') + 1);
  const inside = { start: crossesStart ? start : range.start, end: crossesEnd ? end : range.end };
  const changed = withChange(place, { range: inside, text }).text;
  const joinsNextLine = end.character === 0 && changed !== '' && !changed.endsWith('\n');
  return joinsNextLine ? undefined : { startLine, text: changed };
}

/** Whether two texts differ only as a formatter makes them: in white space, punctuation, case and the order of words. */
export function hasSameWords(a: string, b: string): boolean {
  const words = (text: string): string[] => (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).sort();
  return sameLines(words(a), words(b));
}
