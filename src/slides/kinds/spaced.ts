import { isBlank } from '../text/shape';
import type { Kind } from './kind';

/** Both sides, set apart as the conflict is from the text above it: two paragraphs, or two functions. */
export const spaced: Kind = {
  name: 'spaced',
  labels: { either: 'both, set apart', ours: 'ours + blank line + theirs', theirs: 'theirs + blank line + ours' },
  cheap: true,
  make({ first, second, above }) {
    if (isBlank(first.lines.at(-1) ?? '') || isBlank(second.lines[0] ?? '')) return undefined;
    const gap = above.slice(above.findLastIndex((line) => !isBlank(line)) + 1);
    return [...first.lines, ...(gap.length > 0 ? gap : ['']), ...second.lines];
  },
};
