import { Change } from '../edits/change';
import { mergeEveryEdit } from '../edits/merges';
import { indentOf } from '../text/shape';
import type { Kind } from './kind';

/** Padding that reaches further is not a column, and copying it to every new line would be costly. */
const MAX_COLUMN = 200;

/** The words of a line, each with the spaces before it. */
function cellsOf(line: string): string[] {
  const indent = indentOf(line);
  const [head, ...rest] = line.slice(indent.length).split(/(?<! )(?= +[^ ])/);
  return [indent + head, ...rest];
}

function unpadded(line: string): string {
  return cellsOf(line).reduce((done, cell) => `${done} ${cell.trimStart()}`);
}

/** For each place in a line at which some word is padded, the column where that word starts. */
function columnsOf(lines: string[]): Map<number, number> {
  const columns = new Map<number, number>();
  for (const line of lines) {
    let width = 0;
    cellsOf(line).forEach((cell, place) => {
      const column = width + indentOf(cell).length;
      if (place > 0 && column > width + 1 && column <= MAX_COLUMN) columns.set(place, column);
      width += cell.length;
    });
  }
  return columns;
}

function padded(line: string, columns: Map<number, number>): string {
  return cellsOf(line).reduce((done, cell, place) => done.padEnd((columns.get(place) ?? 0) - 1) + cell);
}

/** Merges without regard to padding, then lines new text up with the first side: fields, constants, parameter docs. */
export const aligned: Kind = {
  name: 'aligned',
  labels: { either: 'merged and aligned', ours: 'merged, aligned as ours', theirs: 'merged, aligned as theirs' },
  needsBase: true,
  make({ base, first, second }) {
    const columns = columnsOf(first.lines);
    if (columns.size === 0) return undefined;
    const [old, one, two] = [base, first.lines, second.lines].map((lines) => lines.map(unpadded));
    const own = new Map(one.map((line, at) => [line, first.lines[at]]));
    const merged = mergeEveryEdit(new Change(old, one), new Change(old, two));
    return merged?.map((line) => own.get(line) ?? padded(line, columns));
  },
};
