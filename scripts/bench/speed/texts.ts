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

/** Real source: the start of the TypeScript compiler, repeated if more is asked for than it has. */
export function realSource(count: number) {
  const root = process.env.CONFLICT_SLIDES_ROOT ?? join(__dirname, '../../..');
  const lines = readFileSync(join(root, 'node_modules/typescript/lib/typescript.js'), 'utf8').split(/\r?\n/);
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
