import { newerLine } from '../text/versions';
import { keyOf } from '../text/entries';
import type { Kind } from './kind';

/** The first side, with the other's version number wherever that is higher. */
export const version: Kind = {
  name: 'version',
  labels: {
    either: 'higher versions',
    ours: 'ours, with the higher versions',
    theirs: 'theirs, with the higher versions',
  },
  make({ first, second }) {
    const others = new Map(second.lines.map((line) => [keyOf(line), line]));
    const newer = first.lines.map((line) => newerLine(line, others.get(keyOf(line)) ?? line));
    return newer.some(Boolean) ? first.lines.map((line, at) => newer[at] ?? line) : undefined;
  },
};
