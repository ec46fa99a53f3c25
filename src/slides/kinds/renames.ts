import { sameLines } from '../../markers/lines';
import { Change } from '../edits/change';
import { mergeEveryEdit } from '../edits/merges';
import { rename } from '../edits/renames';
import type { Kind } from './kind';

/** Merges, and renames in the second side's new text what the first side renamed. */
export const renames: Kind = {
  name: 'renames',
  labels: { either: 'merged and renamed', ours: 'merged, with our renames', theirs: 'merged, with their renames' },
  needsBase: true,
  make({ base, first, second, renamed }) {
    const found = renamed();
    if (!second.wordEdits().some(({ tokens }) => tokens.some(found))) return undefined;
    const newBase = rename(base, found);
    return mergeEveryEdit(new Change(newBase, first.lines), new Change(newBase, rename(second.lines, found)));
  },
};

/** The second side alone, in the first side's new names. */
export const renamedSide: Kind = {
  name: 'renamed',
  labels: { either: 'renamed', ours: 'theirs, with our renames', theirs: 'ours, with their renames' },
  needsBase: true,
  make({ second, renamed }) {
    const lines = rename(second.lines, renamed());
    return sameLines(lines, second.lines) ? undefined : lines;
  },
};
