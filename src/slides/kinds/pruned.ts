import { weave } from '../edits/weave';
import type { Kind } from './kind';

/** The first side, without the lines that the other deleted. */
export const pruned: Kind = {
  name: 'pruned',
  labels: {
    either: 'deletions of both',
    ours: 'ours, with their deletions',
    theirs: 'theirs, with our deletions',
  },
  needsBase: true,
  make({ base, first, second }) {
    const [own, other] = [first.singleEdits(), second.singleEdits()];
    const deletions = other.filter(({ tokens }) => tokens.length === 0);
    return deletions.length > 0 ? weave(base, own, deletions, () => []) : undefined;
  },
};
