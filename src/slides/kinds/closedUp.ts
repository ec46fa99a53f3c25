import { isBlank } from '../text/shape';
import type { Kind } from './kind';

/** Both sides as one group, where each ends with a blank line: entries added to the end of one change-log section. */
export const closedUp: Kind = {
  name: 'closed-up',
  labels: { either: 'both, as one group', ours: 'ours + theirs, as one group', theirs: 'theirs + ours, as one group' },
  cheap: true,
  make({ first, second }) {
    const end = first.lines.findLastIndex((line) => !isBlank(line)) + 1;
    if (end === 0 || end === first.lines.length || second.lines.length === 0) return undefined;
    return [...first.lines.slice(0, end), ...second.lines];
  },
};
