import type { Conflict } from '../../markers/conflict';
import { LINE_END } from '../../markers/lines';
import type { Question } from './prompt';

export type Answer =
  { lines: string[]; reason: string } | { fault: 'no block' | 'cut off' | 'several blocks' | 'markers' };

const FENCE = /^ {0,3}(`{3,}|~{3,})/;
const MARKER = /^(?:<{7,}|>{7,}|\|{7,}|={7,})(?:\s|$)/;

/** Whether the lines hold a conflict marker, other than a look-alike that a side has, such as a heading's underline. */
export function addsMarkers(conflict: Conflict, lines: string[]): boolean {
  const own = new Set([...conflict.sides, ...conflict.bases].flat());
  return lines.some((line) => MARKER.test(line) && !own.has(line));
}

/** The opening and closing line of each fenced block. One that is never closed ends at -1. */
function findBlocks(lines: string[]): [number, number][] {
  const blocks: [number, number][] = [];
  for (let start = 0; start < lines.length; start++) {
    const fence = FENCE.exec(lines[start])?.[1];
    if (!fence) continue;
    let end = start + 1;
    while (end < lines.length && !(/^(`+|~+)$/.test(lines[end].trim()) && lines[end].trim().startsWith(fence))) end++;
    blocks.push([start, end < lines.length ? end : -1]);
    start = end;
  }
  return blocks;
}

/** Drops first lines that only repeat those above the conflict. Lines with which a side starts as well stay, once. */
function withoutRepeated(lines: string[], above: string[], sides: string[][]): string[] {
  const startsWith = (text: string[], start: string[]): boolean =>
    start.every((line, index) => line.trimEnd() === text[index]?.trimEnd());
  for (let count = Math.min(lines.length, above.length); count > 0; count--) {
    const repeated = above.slice(-count);
    if (!startsWith(lines, repeated)) continue;
    const rest = lines.slice(count);
    if (!sides.some((side) => startsWith(side, repeated)) || startsWith(rest, repeated)) return rest;
  }
  return lines;
}

export function readAnswer(
  text: string,
  conflict: Conflict,
  { above, below }: Pick<Question, 'above' | 'below'>,
): Answer {
  const all = text.split(LINE_END);
  let blocks = findBlocks(all);
  // A conflict that has fences of its own may come back inside a fence of the same length.
  if (blocks.length > 1 && conflict.sides.flat().some((line) => FENCE.test(line))) {
    blocks = [[blocks[0][0], all.findLastIndex((line) => FENCE.test(line))]];
  }
  if (blocks.length !== 1) return { fault: blocks.length === 0 ? 'no block' : 'several blocks' };
  const [[start, end]] = blocks;
  if (end < 0) return { fault: 'cut off' };

  const reversed = (lines: string[]): string[] => lines.toReversed();
  const fromTop = withoutRepeated(all.slice(start + 1, end), above, conflict.sides);
  const lines = reversed(withoutRepeated(reversed(fromTop), reversed(below), conflict.sides.map(reversed)));
  if (addsMarkers(conflict, lines)) return { fault: 'markers' };
  const [before, after] = [all.slice(0, start), all.slice(end + 1)].map((part) =>
    part.join(' ').replace(/\s+/g, ' ').trim(),
  );
  return { lines, reason: after || before };
}
