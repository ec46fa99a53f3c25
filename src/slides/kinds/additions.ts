import { mergeEdits, union } from '../edits/edit';
import { takeApart } from '../edits/pairing';
import type { Kind } from './kind';

/** The new lines of both sides, those they share once, and no line that either deleted. */
export const additions: Kind = {
  name: 'additions',
  labels: {
    either: 'new lines of both',
    ours: 'new lines of both, ours first',
    theirs: 'new lines of both, theirs first',
  },
  cheap: true,
  make({ base, first, second }) {
    const [one, two] = [first, second].map((change) => change.lineEdits().flatMap(takeApart));
    return mergeEdits(base, one, two, (overlap) => union(overlap.first, overlap.second));
  },
};
