import fc from 'fast-check';
import type { Conflict } from '../../../src/markers/conflict';
import { lineSource } from '../../../src/markers/lines';
import { parse } from '../../../src/markers/parse';
import { FileHistory } from '../../../src/merge/history';
import type { Versions } from '../../../src/merge/analysis';

export const SEEDED = { seed: 7, numRuns: 300 };

/** A text from its lines, written with spaces between them. */
export const text = (words: string) => (words === '' ? '' : `${words.split(' ').join('\n')}\n`);

/** Few kinds of line, so that there are many ways to match them. */
export const someLines = fc.array(fc.constantFrom('a', 'b', 'c', 'd', '', '}'), { maxLength: 14 });

export const numbered = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index));

export const randomLines = (count: number, kinds: number, seed: number) =>
  fc.sample(fc.noBias(fc.nat(kinds - 1)), { seed, numRuns: count }).map((kind) => `line ${kind}`);

export const versionsOf = (base: string, ours: string, theirs: string) => ({
  base: text(base),
  ours: text(ours),
  theirs: text(theirs),
});

export function analyzeAll(versions: Versions, working: string) {
  const history = new FileHistory(versions);
  const source = lineSource(working);
  return parse(working).map((conflict) => history.analyze(conflict, source));
}

/** The text with each conflict for which `choose` gives lines resolved to them. */
export function resolved(working: string, choose: (conflict: Conflict, index: number) => string[] | undefined) {
  const lines = working.split('\n');
  for (const [index, conflict] of [...parse(working).entries()].reverse()) {
    lines.splice(conflict.startLine, conflict.found.length, ...(choose(conflict, index) ?? conflict.found));
  }
  return lines.join('\n');
}
