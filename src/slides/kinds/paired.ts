import { mergeEdits } from '../edits/edit';
import { giveUp, mergeInside } from '../edits/merges';
import type { Kind } from './kind';

/** Follows each changed line. One that both sides changed is merged by words if that is clean, or else the first's. */
export const paired: Kind = {
  name: 'paired',
  labels: {
    either: 'merged line by line',
    ours: 'merged line by line, ours wins',
    theirs: 'merged line by line, theirs wins',
  },
  needsBase: true,
  make: ({ base, first, second }) =>
    mergeEdits(
      base,
      first.pairedEdits(),
      second.pairedEdits(),
      (overlap) => mergeInside(overlap, giveUp) ?? overlap.first,
    ),
};
