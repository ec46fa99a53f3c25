import type { LineSource } from '../lines';

/** An empty line counts as blank context: editors trim the space that stood there. */
export function hasPrefix(line: string): boolean {
  return line === '' || ' -+'.includes(line[0]);
}

/** The first line from `start` up to `end` that cannot be part of a diff, or `end`. */
export function firstUnprefixed(text: LineSource, start: number, end: number): number {
  let line = start;
  while (line < end && hasPrefix(text.line(line))) line++;
  return line;
}

export function splitDiff(diff: string[]): { base: string[]; side: string[] } {
  const without = (prefix: string): string[] => diff.filter((line) => line[0] !== prefix).map((line) => line.slice(1));
  return { base: without('+'), side: without('-') };
}
