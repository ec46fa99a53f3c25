import { firstWins, mergeWords } from '../edits/merges';
import type { Kind } from './kind';

/** A merge of words that applies adjacent edits of both sides, and in which the first side wins where edits overlap. */
export const words: Kind = {
  name: 'words',
  labels: { either: 'words merged', ours: 'words merged, ours wins', theirs: 'words merged, theirs wins' },
  needsBase: true,
  make: ({ first, second }) => mergeWords(first, second, firstWins),
};
