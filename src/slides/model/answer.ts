import type { Conflict } from '../../markers/conflict';
import { LINE_END } from '../../markers/lines';
import type { Question } from './prompt';

export type Answer =
  | { lines: string[]; reason: string }
  | { fault: 'no block' | 'no such slide' | 'cut off' | 'several blocks' | 'markers' };

const FENCE = /^ {0,3}(`{3,}|~{3,})/;
const MARKER = /^(?:<{7,}|>{7,}|\|{7,}|={7,})(?:\s|$)/;
/** A line that starts by choosing a slide: "2", "2. Because", "**Slide 2** keeps both" or "Answer: slide #2". */
const CHOICE = /^[\s*_`#>]*(?:answer[\s*_`:]*)?(?:slide[\s#]*(\d+)\b|#?(\d+)(?=[*_`]*(?:\s*$|[.:,)](?!\d)|\s+[-–—])))/i;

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

const oneLine = (lines: string[]): string => lines.join(' ').replace(/\s+/g, ' ').trim();

/** An answer without lines of its own. Its first or its last line chooses a slide. */
function readChoice(text: string[], slides: Question['slides']): Answer {
  const lines = text.filter((line) => line.trim() !== '');
  const choices = [0, lines.length - 1].flatMap((at) => {
    const match = CHOICE.exec(lines[at] ?? '');
    if (!match) return [];
    const rest = lines[at].slice(match[0].length);
    // "Slide 1 loses a line, so take slide 2" starts with a slide, but does not choose it.
    const isSentence = /^[*_`]* +\p{L}/u.test(rest);
    const number = Number(match[1] || match[2]);
    const namesOther = [...oneLine(lines).matchAll(/slides?[\s#]*(\d+)/gi)].some(([, it]) => Number(it) !== number);
    if (isSentence && namesOther) return [];
    const others = isSentence ? lines : lines.with(at, rest.replace(/^[\s*_`.:,)–—-]+/, ''));
    return { number, reason: oneLine(others) };
  });
  const choice = choices.at(0);
  if (!choice || slides.length === 0) return { fault: 'no block' };
  const slide = slides.find((_, at) => at + 1 === choice.number);
  return slide ? { lines: slide.lines, reason: choice.reason } : { fault: 'no such slide' };
}

export function readAnswer(
  text: string,
  conflict: Conflict,
  { above, below, slides }: Pick<Question, 'above' | 'below' | 'slides'>,
): Answer {
  const all = text.split(LINE_END);
  let blocks = findBlocks(all);
  // A conflict that has fences of its own may come back inside a fence of the same length.
  if (blocks.length > 1 && conflict.sides.flat().some((line) => FENCE.test(line))) {
    blocks = [[blocks[0][0], all.findLastIndex((line) => FENCE.test(line))]];
  }
  if (blocks.length === 0) return readChoice(all, slides);
  if (blocks.length > 1) return { fault: 'several blocks' };
  const [[start, end]] = blocks;
  if (end < 0) return { fault: 'cut off' };
  // The choice may have been put in a fence. It is the file's text only where a side has such a line too.
  const isChoice = (line: string): boolean => CHOICE.exec(line)?.[0] === line.trimEnd();
  if (slides.length > 0 && end === start + 2 && isChoice(all[start + 1]) && !conflict.sides.flat().some(isChoice))
    return readChoice([all[start + 1], ...all.slice(0, start), ...all.slice(end + 1)], slides);

  const reversed = (lines: string[]): string[] => lines.toReversed();
  const fromTop = withoutRepeated(all.slice(start + 1, end), above, conflict.sides);
  const lines = reversed(withoutRepeated(reversed(fromTop), reversed(below), conflict.sides.map(reversed)));
  if (addsMarkers(conflict, lines)) return { fault: 'markers' };
  return { lines, reason: oneLine(all.slice(end + 1)) || oneLine(all.slice(0, start)) };
}
