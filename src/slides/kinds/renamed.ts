import { sameLines } from '../../markers/lines';
import { rename } from '../edits/renames';
import type { Kind } from './kind';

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
