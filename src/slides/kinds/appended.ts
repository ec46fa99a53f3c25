import { changesOneLine } from '../edits/pairing';
import type { Kind } from './kind';

/** The first side, and after it the lines that the other wrote anew. */
export const appended: Kind = {
  name: 'appended',
  labels: { either: 'new lines appended', ours: 'ours + their new lines', theirs: 'theirs + our new lines' },
  needsBase: true,
  make({ first, second }) {
    const fresh = second.pairedEdits().flatMap((edit) => (changesOneLine(edit) ? [] : edit.tokens));
    return fresh.length > 0 ? [...first.lines, ...fresh] : undefined;
  },
};
