import { type Conflict, lineAfter, replaceConflicts, type Side } from '../markers/conflict';
import { type LineRange, type LineSource, readLines } from '../markers/lines';
import { parse } from '../markers/parse';
import { firstWhere } from '../markers/search';
import { plainLines } from './version';

/** The number of lines, leaving out the empty one that an editor shows after a final line end. */
export function lengthOf(text: LineSource): number {
  return text.lineCount > 0 && text.line(text.lineCount - 1) === '' ? text.lineCount - 1 : text.lineCount;
}

/** The working file with one side in place of each conflict, which makes it comparable with the versions. */
export class Projection {
  readonly lines: string[];
  /** Each conflict, and the lines that stand for it. */
  readonly blocks: { conflict: Conflict; range: LineRange }[] = [];

  constructor(text: LineSource, side: Side, markerSize?: number) {
    const working = readLines(text, 0, lengthOf(text));
    const conflicts = parse(`${working.join('\n')}\n`, { markerSize });
    this.lines = plainLines(replaceConflicts(working, conflicts, (conflict) => conflict[side]));
    for (const conflict of conflicts) {
      const start = this.fromWorking(conflict.startLine);
      this.blocks.push({ conflict, range: { start, end: start + conflict[side].length } });
    }
  }

  /** Where a working line that is not inside a conflict stands here. */
  fromWorking(line: number): number {
    const block = this.blocks[firstWhere(this.blocks.length, (at) => lineAfter(this.blocks[at].conflict) > line) - 1];
    return block ? block.range.end + line - lineAfter(block.conflict) : line;
  }
}
