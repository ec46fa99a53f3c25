import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const SMALL = { lines: 1000, conflicts: 10 };
export const LARGE = { lines: 100_000, conflicts: 1000 };

/** Real source: the start of the TypeScript compiler, repeated if more is asked for than it has. */
export function realSource(count: number) {
  const root = process.env.CONFLICT_SLIDES_ROOT ?? join(__dirname, '../../..');
  const lines = readFileSync(join(root, 'node_modules/typescript/lib/typescript.js'), 'utf8').split(/\r?\n/);
  return Array.from({ length: count }, (_, index) => lines[index % lines.length]);
}

/** Two-way conflicts of seven lines each, evenly spread through real source. */
export function conflictedText({ lines, conflicts }: typeof LARGE) {
  const text = realSource(lines);
  const spacing = lines / conflicts;
  for (let index = 0; index < conflicts; index++) {
    const side = (name: string) => [
      `  const value${index} = ${name}(first, second);`,
      `  report(value${index}, '${name}');`,
    ];
    const block = ['<<<<<<< HEAD', ...side('ours'), '=======', ...side('theirs'), '>>>>>>> topic'];
    block.forEach((line, offset) => (text[index * spacing + 2 + offset] = line));
  }
  return `${text.join('\n')}\n`;
}
