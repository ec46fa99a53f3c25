import { isBlank } from '../text/shape';
import type { Kind } from './kind';

/** Both sides' edits, without the doubled blank lines that they leave. */
export const tidied: Kind = {
  name: 'tidied',
  labels: {
    either: 'merged, blank lines tidied',
    ours: 'merged and tidied, ours first',
    theirs: 'merged and tidied, theirs first',
  },
  needsBase: true,
  make(input) {
    const { above, below } = input;
    const merged = input.merged() ?? [];
    const lines = merged.filter((line, at) => !isBlank(line) || !isBlank(merged[at - 1] ?? above.at(-1) ?? ''));
    if (isBlank(below[0] ?? '') && lines.length > 0 && isBlank(lines[lines.length - 1])) lines.pop();
    return lines.length < merged.length ? lines : undefined;
  },
};
