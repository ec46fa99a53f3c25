import { splitLines } from './lines';
import { scan } from './parse';
import type { ParseOptions } from './survey';

/** The blocks of markers and the stray markers in a text, each as its lines joined by LF. */
export function markersIn(text: string, options?: ParseOptions): Set<string> {
  const { conflicts, problems } = scan(text, options);
  const lines = problems.length > 0 ? splitLines(text) : [];
  return new Set([...conflicts.map(({ found }) => found.join('\n')), ...problems.map(({ line }) => lines[line])]);
}
