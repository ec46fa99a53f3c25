import { type LineRange, splitLines, withoutBom } from '../markers/lines';
import { holdsAt } from './findLines';
import { endsLine } from './format';

/** One of the files that were merged, as lines without ends or byte order mark. */
export class FileVersion {
  readonly lines: string[];
  readonly bom: boolean;
  readonly unterminated: boolean;
  /** The lines as git and Mercurial compare them: a last line without its end differs from one with it. */
  readonly tokens: string[];
  private index?: Map<string, number[]>;

  constructor(text: string) {
    const body = withoutBom(text);
    this.lines = splitLines(body);
    this.bom = body.length < text.length;
    this.unterminated = body !== '' && !endsLine(body);
    this.tokens = this.unterminated ? this.lines.with(-1, `${this.lines.at(-1)}\n`) : this.lines;
  }

  /** Every place of a line, in order. */
  placesOf(line: string): readonly number[] {
    this.index ??= indexLines(this.lines);
    return this.index.get(line) ?? [];
  }

  /** The range that the lines fill if they stand at `start`. */
  rangeAt(start: number, lines: readonly string[]): LineRange | undefined {
    return holdsAt(this.lines, start, lines) ? { start, end: start + lines.length } : undefined;
  }
}

/** A conflict on the first line has the byte order mark at the start of each section. */
export function plainLines(lines: readonly string[]): string[] {
  return lines.map((line, index) => (index === 0 ? withoutBom(line) : line));
}

function indexLines(lines: readonly string[]): Map<string, number[]> {
  const index = new Map<string, number[]>();
  lines.forEach((line, place) => {
    const places = index.get(line);
    if (places) places.push(place);
    else index.set(line, [place]);
  });
  return index;
}
