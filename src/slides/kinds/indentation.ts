import { Change } from '../edits/change';
import { applyEdits } from '../edits/edit';
import { mergeEveryEdit } from '../edits/merges';
import { changesOneLine } from '../edits/pairing';
import { indentOf, isBlank } from '../text/shape';
import type { Kind } from './kind';

interface Shift {
  from: string;
  to: string;
}

/** The old and new indentation of each line of the base that the side still has. */
function shiftsOf({ base, lines }: Change): (Shift | undefined)[] {
  const trimmed = new Change(
    base.map((line) => line.trim()),
    lines.map((line) => line.trim()),
  );
  const shifts: (Shift | undefined)[] = [];
  let growth = 0;
  const follow = (end: number): void => {
    for (let at = shifts.length; at < end; at++) {
      const [before, after] = [base[at], lines[at + growth]];
      shifts.push(isBlank(before) || isBlank(after) ? undefined : { from: indentOf(before), to: indentOf(after) });
    }
  };
  for (const edit of trimmed.pairedEdits().filter((each) => !changesOneLine(each))) {
    follow(edit.start);
    while (shifts.length < edit.end) shifts.push(undefined);
    growth += edit.tokens.length - (edit.end - edit.start);
  }
  follow(base.length);
  return shifts;
}

/** Whether the width or character of an indent changed, as against a block moving in or out. */
function isScaling(shifts: Shift[]): boolean {
  const [{ from, to }] = shifts;
  if (!from || !to || !shifts.every((shift) => shift.to.length * from.length === to.length * shift.from.length)) {
    return false;
  }
  return from[0] !== to[0] || shifts.some((shift) => shift.from !== from);
}

function reindent(line: string, { from, to }: Shift, scaling: boolean): string {
  if (isBlank(line)) return line;
  const indent = indentOf(line);
  const width = scaling ? (indent.length * to.length) / from.length : indent.length + to.length - from.length;
  const fresh = indent === from ? to : (to[0] ?? indent[0] ?? ' ').repeat(Math.max(0, Math.round(width)));
  return fresh + line.slice(indent.length);
}

/** Indents the second side's change as the first side indented the base, then merges. */
export const indentation: Kind = {
  name: 'indentation',
  labels: {
    either: 'merged and re-indented',
    ours: 'merged, indented as ours',
    theirs: 'merged, indented as theirs',
  },
  needsBase: true,
  make({ base, first, second }) {
    const found = shiftsOf(first);
    const known = found.filter((shift) => shift !== undefined);
    if (known.every(({ from, to }) => from === to)) return undefined;
    const scaling = isScaling(known);
    let nearest = known[0];
    const shifts = found.map((shift) => (nearest = shift ?? nearest));
    const shiftedBase = base.map((line, at) => reindent(line, shifts[at], scaling));
    const edits = second.pairedEdits().map((edit) => {
      const shift = shifts[edit.start === edit.end ? Math.max(edit.start - 1, 0) : edit.start];
      return { ...edit, tokens: edit.tokens.map((line) => reindent(line, shift, scaling)) };
    });
    const shiftedSide = applyEdits(shiftedBase, edits);
    return mergeEveryEdit(new Change(shiftedBase, first.lines), new Change(shiftedBase, shiftedSide));
  },
};
