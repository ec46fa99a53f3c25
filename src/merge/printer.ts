import { printConflict } from '../markers/print';
import type { MergeOptions } from './options';
import type { Clash } from './sharedLines';

const MARKER_RUN = /^(?:<+|\|+|=+|>+)(?=\s|$)/;

/** Prints any of the given conflicts, with markers of one size and labels that keep to their line. */
export function printer(clashes: Clash[], options: MergeOptions): (clash: Clash) => string[] {
  const { style = 'merge', markerSize = unmistakableSize(clashes) } = options;
  const label = (name: keyof Clash): string => (options.labels?.[name] ?? name).replace(/[\r\n\u2028\u2029]+/g, ' ');
  const labels = { ours: label('ours'), base: label('base'), theirs: label('theirs') };
  return ({ ours, base, theirs }) =>
    printConflict({ sides: [ours, theirs], bases: [base], labels, markerSize }, style === 'zdiff3' ? 'diff3' : style);
}

/** The usual size, unless a line such as a heading's underline would then pass for a marker. */
function unmistakableSize(clashes: Clash[]): number {
  const taken = new Set<number | undefined>();
  for (const { ours, base, theirs } of clashes) {
    for (const lines of [ours, base, theirs]) for (const line of lines) taken.add(MARKER_RUN.exec(line)?.[0].length);
  }
  let size = 7;
  while (taken.has(size)) size++;
  return size;
}
