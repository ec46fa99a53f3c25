import { bothInTurn } from '../edits/edit';
import { mergeWords } from '../edits/merges';
import type { Kind } from './kind';

/** A merge of words that keeps what both sides inserted at one place, such as two new arguments. */
export const insertions: Kind = {
  name: 'insertions',
  labels: {
    either: 'new words of both',
    ours: 'new words of both, ours first',
    theirs: 'new words of both, theirs first',
  },
  needsBase: true,
  make: ({ first, second }) =>
    mergeWords(first, second, (overlap) =>
      overlap.base.length === 0 ? bothInTurn(overlap.first, overlap.second) : undefined,
    ),
};
