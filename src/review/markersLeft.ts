import { conflictsInCells } from '../formats/notebook/notebook';
import { lineAfter } from '../markers/conflict';
import { type LineRange, splitLines } from '../markers/lines';
import { scan } from '../markers/parse';
import { firstWhere } from '../markers/search';
import type { DetailedFinding } from './finding';

const CLOSER = /^>{7} \S/;

function isInside(blocks: LineRange[], line: number): boolean {
  return blocks[firstWhere(blocks.length, (index) => blocks[index].end > line)]?.start <= line;
}

/** The conflicts and stray markers of a result, in order, apart from those that a source quotes, as a guide to git does. */
export function markersLeft(result: readonly string[], sources: (readonly string[])[]): DetailedFinding[] {
  const found = markerFindings(result);
  if (found.length === 0) return [];
  const quoted = new Set(sources.flatMap(markerFindings).map(({ lines }) => lines.join('\n')));
  return found.filter(({ lines }) => !quoted.has(lines.join('\n'))).sort((a, b) => a.startLine - b.startLine);
}

/** The same for a notebook's cells, whose lines are strings in its JSON. Each stands at the first line with a marker. */
export function markersInCells(result: string, sources: string[]): DetailedFinding[] {
  const conflicts = conflictsInCells(result);
  if (conflicts.length === 0) return [];
  const quoted = new Set(sources.flatMap(conflictsInCells).map(({ found }) => found.join('\n')));
  const start = splitLines(result).findIndex((line) => line.includes('<<<<<<<'));
  return conflicts
    .filter(({ found }) => !quoted.has(found.join('\n')))
    .map(({ found }) => ({ kind: 'markers', startLine: start, lines: found, range: { start, end: start + 1 } }));
}

function markerFindings(lines: readonly string[]): DetailedFinding[] {
  const { conflicts, problems } = scan(`${lines.join('\n')}\n`);
  const blocks = conflicts.map((conflict) => ({ start: conflict.startLine, end: lineAfter(conflict) }));
  const strays = new Set(problems.map(({ line }) => line));
  // The parser takes a closing marker on its own for quoted mail. Here the sources tell which it is.
  lines.forEach((line, index) => CLOSER.test(line) && !isInside(blocks, index) && strays.add(index));
  return [...blocks, ...[...strays].map((line) => ({ start: line, end: line + 1 }))].map((range) => ({
    kind: 'markers',
    startLine: range.start,
    lines: lines.slice(range.start, range.end),
    range,
  }));
}
