import type { Scenario } from './repositories';

/** A file of twelve lines with their numbers, some of them replaced. */
export const numberedFile = (changes: Record<number, string> = {}) =>
  Array.from({ length: 12 }, (_, line) => `${changes[line] ?? `line ${line}`}\n`).join('');

/** Line 1 conflicts, and theirs also changes line 9, which merges cleanly. */
export const WITH_CLEAN_CHANGE = [
  numberedFile(),
  numberedFile({ 1: 'ours' }),
  numberedFile({ 1: 'theirs', 9: 'clean change' }),
];

/** Of four commits the first two and the last conflict, each on a line of its own. */
export const THREE_STOPS: Scenario = {
  operation: 'rebase',
  base: { 'a.txt': numberedFile() },
  ours: { 'a.txt': numberedFile({ 0: 'main 0', 5: 'main 5', 10: 'main 10' }) },
  theirs: [
    { 'a.txt': numberedFile({ 0: 'topic 0' }) },
    { 'a.txt': numberedFile({ 0: 'topic 0', 5: 'topic 5' }) },
    { 'b.txt': 'no conflict\n' },
    { 'a.txt': numberedFile({ 0: 'topic 0', 5: 'topic 5', 10: 'topic 10' }) },
  ],
};
