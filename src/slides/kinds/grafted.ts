import { bothInTurn, weave } from '../edits/weave';
import type { Kind } from './kind';

/** The first side, with the lines that the other inserted but none of its other edits. */
export const grafted: Kind = {
  name: 'grafted',
  labels: { either: 'new lines put in', ours: 'ours, with their new lines', theirs: 'theirs, with our new lines' },
  needsBase: true,
  make({ base, first, second }) {
    const inserted = second.pairedEdits().filter(({ start, end }) => start === end);
    if (inserted.length === 0) return undefined;
    return weave(base, first.pairedEdits(), inserted, (overlap) =>
      overlap.base.length === 0 ? bothInTurn(overlap.first, overlap.second) : overlap.first,
    );
  },
};
