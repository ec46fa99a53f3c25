import { mergeEdits } from '../edits/edit';
import { firstWins } from '../edits/merges';
import type { Kind } from './kind';

/** A merge of lines that applies adjacent edits of both sides, and in which the first side wins where edits overlap. */
export const lines: Kind = {
  name: 'lines',
  labels: { either: 'lines merged', ours: 'lines merged, ours wins', theirs: 'lines merged, theirs wins' },
  cheap: true,
  needsBase: true,
  make: ({ base, first, second }) => mergeEdits(base, first.lineEdits(), second.lineEdits(), firstWins),
};
