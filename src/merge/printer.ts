import { printConflict } from '../markers/print';
import type { MergeOptions } from './options';
import type { Sections } from './sharedLines';

const MARKER_RUN = /^(?:<+|\|+|=+|>+)(?=\s|$)/;

/** Prints any of the given conflicts, with markers of one size and labels that keep to their line. */
export function printer(conflicts: Sections[], options: MergeOptions): (sections: Sections) => string[] {
  const { style = 'merge', markerSize = unmistakableSize(conflicts) } = options;
  const label = (name: keyof Sections): string => (options.labels?.[name] ?? name).replace(/[\r\n\u2028\u2029]+/g, ' ');
  const labels = { ours: label('ours'), base: label('base'), theirs: label('theirs') };
  return ({ ours, base, theirs }) =>
    printConflict({ sides: [ours, theirs], bases: [base], labels, markerSize }, style === 'zdiff3' ? 'diff3' : style);
}

/** The usual size, unless a line such as a heading's underline would then pass for a marker. */
function unmistakableSize(conflicts: Sections[]): number {
  const taken = new Set<number | undefined>();
  for (const { ours, base, theirs } of conflicts) {
    for (const lines of [ours, base, theirs]) for (const line of lines) taken.add(MARKER_RUN.exec(line)?.[0].length);
  }
  let size = 7;
  while (taken.has(size)) size++;
  return size;
}
