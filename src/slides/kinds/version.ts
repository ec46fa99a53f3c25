import { linesByEntry } from '../text/headings';
import { newerLine } from '../text/versions';
import type { Kind } from './kind';

/** The first side, with the other's version number wherever that is higher. */
export const version: Kind = {
  name: 'version',
  labels: {
    either: 'higher versions',
    ours: 'ours, with the higher versions',
    theirs: 'theirs, with the higher versions',
  },
  make({ first, second, above }) {
    const [own, other] = [first, second].map(({ lines }) => linesByEntry(lines, above));
    const lines = [...first.lines];
    let compared = false;
    for (const [entry, indexes] of own) {
      // Lines that look alike are matched in order, which is safe only if each side has as many.
      const matches = other.get(entry);
      if (matches?.length !== indexes.length) continue;
      indexes.forEach((index, nth) => {
        const newer = newerLine(lines[index], second.lines[matches[nth]]);
        if (newer) [lines[index], compared] = [newer, true];
      });
    }
    return compared ? lines : undefined;
  },
};
