import { mergeEdits } from '../edits/edit';
import { keepEveryEdit } from '../edits/merges';
import { isBlank } from '../text/shape';
import type { Kind } from './kind';

/** Both sides' edits, except for the second's deletion of blank lines, which the first's new lines may need. */
export const blanksKept: Kind = {
  name: 'blanks-kept',
  labels: {
    either: 'merged, blank lines kept',
    ours: 'merged, our blank lines kept',
    theirs: 'merged, their blank lines kept',
  },
  needsBase: true,
  make({ base, first, second }) {
    const [own, other] = [first.singleEdits(), second.singleEdits()];
    const taken = other.filter(({ start, tokens }) => tokens.length > 0 || !isBlank(base[start]));
    return taken.length < other.length ? mergeEdits(base, own, taken, keepEveryEdit) : undefined;
  },
};
