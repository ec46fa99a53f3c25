import { firstWins } from '../edits/merges';
import { weave } from '../edits/weave';
import type { Kind } from './kind';

/** A merge of lines in which touching edits pass, and the first side wins where edits overlap. */
export const lines: Kind = {
  name: 'lines',
  labels: { either: 'lines merged', ours: 'lines merged, ours wins', theirs: 'lines merged, theirs wins' },
  cheap: true,
  needsBase: true,
  make: ({ base, first, second }) => weave(base, first.lineEdits(), second.lineEdits(), firstWins),
};
