/** Lines from `start` up to, but not including, `end`. Line numbers start at 0. */
export interface LineRange {
  start: number;
  end: number;
}

/** A text read a line at a time, as an editor sees it: a final line end is followed by one more, empty, line. */
export interface LineSource {
  readonly lineCount: number;
  line(index: number): string;
}

export const LINE_END = /\r\n|\n|\r/;

export const BOM = '\uFEFF';

export function withoutBom(text: string): string {
  return text.startsWith(BOM) ? text.slice(1) : text;
}

export function lineSource(text: string): LineSource {
  const lines = text.split(LINE_END);
  return { lineCount: lines.length, line: (index) => lines[index] };
}

/** The lines of `text` from `start` to `end`, as far as they exist. */
export function readLines(text: LineSource, start: number, end: number): string[] {
  const lines: string[] = [];
  for (let index = Math.max(start, 0); index < Math.min(end, text.lineCount); index++) lines.push(text.line(index));
  return lines;
}

/** The lines of a file, without their ends. A final line end starts no further line. */
export function splitLines(text: string): string[] {
  const lines = text.split(LINE_END);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

export function sameLines(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((line, index) => line === b[index]));
}

/** Whether two texts are the same but for their kind of line end. */
export function sameText(a: string, b: string): boolean {
  return sameLines(a.split(LINE_END), b.split(LINE_END));
}

/** With one for each line end. */
export function characterCount(lines: readonly string[]): number {
  return lines.reduce((sum, line) => sum + line.length + 1, 0);
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
