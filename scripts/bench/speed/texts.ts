import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Size {
  lines: number;
  conflicts: number;
}

export const SMALL: Size = { lines: 1000, conflicts: 10 };
export const LARGE: Size = { lines: 100_000, conflicts: 1000 };
/** The copies of the small file in the row `memory`: 10 to warm up, and 200 to measure. */
export const MEMORY_FILES = 210;
export const SLIDES_VIEW = 'conflictSlides.slides';

let compiler: string[] | undefined;

/** Real source: the start of the TypeScript compiler, repeated if more is asked for than it has. */
export function realSource(count: number) {
  const root = process.env.CONFLICT_SLIDES_ROOT ?? join(__dirname, '../../..');
  const lines = (compiler ??= readFileSync(join(root, 'node_modules/typescript/lib/typescript.js'), 'utf8').split(
    /\r?\n/,
  ));
  return Array.from({ length: count }, (_, index) => lines[index % lines.length]);
}

const sideLines = (index: number, side: string) => [
  `  const value${index} = ${side}(first, second);`,
  `  report(value${index}, '${side}');`,
];

/** Real source with a block in place of seven lines at each of the evenly spread conflicts. */
function withBlocks({ lines, conflicts }: Size, block: (index: number) => string[]): string {
  const text = realSource(lines);
  for (let index = conflicts - 1; index >= 0; index--) text.splice(index * (lines / conflicts) + 2, 7, ...block(index));
  return `${text.join('\n')}\n`;
}

/** The base, ours or theirs, whose merge has this size. */
export const versionOf = (size: Size, side: string) => withBlocks(size, (index) => sideLines(index, side));

/** That merge as git writes it. */
export const conflictedText = (size: Size) =>
  withBlocks(size, (index) => [
    '<<<<<<< HEAD',
    ...sideLines(index, 'ours'),
    '=======',
    ...sideLines(index, 'theirs'),
    '>>>>>>> topic',
  ]);

/** The merges of the rows `files30` and `files300`: without the extension, by keys, and two to keep a side of. */
export const MERGE_FOLDERS = ['bare', 'keys', 'text', 'binary'] as const;
export type MergeFolder = (typeof MERGE_FOLDERS)[number];

export const mergedNames = (count: number) => Array.from({ length: count }, (_, index) => `${1000 + index}.txt`);

/** A version of one of their files, which has 400 lines and one conflict. */
export const mergedFile = (index: number, side: string) =>
  withBlocks({ lines: 400, conflicts: 1 }, () => sideLines(index, side));
