import { lineAfter } from '../../markers/conflict';
import { scan } from '../../markers/parse';
import type { DetailedFinding } from './finding';

/** The conflicts and stray markers of a result, in order, apart from those that a source quotes, as a guide to git does. */
export function markersLeft(result: readonly string[], sources: (readonly string[])[]): DetailedFinding[] {
  const found = markersIn(result);
  if (found.length === 0) return [];
  const quoted = new Set(sources.flatMap(markersIn).map(({ lines }) => lines.join('\n')));
  return found.filter(({ lines }) => !quoted.has(lines.join('\n'))).sort((a, b) => a.startLine - b.startLine);
}

function markersIn(lines: readonly string[]): DetailedFinding[] {
  const { conflicts, problems } = scan(`${lines.join('\n')}\n`);
  return [
    ...conflicts.map((conflict) => ({ start: conflict.startLine, end: lineAfter(conflict) })),
    ...problems.map(({ line }) => ({ start: line, end: line + 1 })),
  ].map((range) => ({ kind: 'markers', startLine: range.start, lines: lines.slice(range.start, range.end), range }));
}
