import { additions } from './additions';
import { blanksKept } from './blanksKept';
import { blocks } from './blocks';
import { edits } from './edits';
import { indentation } from './indentation';
import { insertions } from './insertions';
import type { Kind } from './kind';
import { layout } from './layout';
import { lines } from './lines';
import { list } from './list';
import { paired } from './paired';
import { renamedSide } from './renamed';
import { replayed } from './replayed';
import { sortedList } from './sortedList';
import { spaced } from './spaced';
import { otherEnd, otherStart } from './spliced';
import { spread } from './spread';
import { tidied } from './tidied';
import { version } from './version';
import { words } from './words';

/** Where several give the same lines, the earliest labels the slide. */
export const KINDS: Kind[] = [
  blocks,
  spaced,
  lines,
  indentation,
  words,
  version,
  sortedList,
  list,
  additions,
  paired,
  edits,
  insertions,
  layout,
  renamedSide,
  replayed,
  spread,
  tidied,
  blanksKept,
  otherStart,
  otherEnd,
];
