import type { Side } from '../markers/conflict';
import { splitLines } from '../markers/lines';
import type { Versions } from '../merge/analysis';
import { wordsIn } from '../merge/words';
import { Change } from './edits/change';
import { type Renames, renamesOf } from './edits/renames';
import { lazy, memoize } from './once';
import { occursMoreThan } from './text/occurs';
import { surplus, tally, type Tally } from './text/tally';

/** Versions with more characters than this are not consulted. */
const MAX_VERSION = 100_000;

/** What one side did to the whole file. */
export interface WholeFileChange {
  added: Tally;
  removed: Tally;
  /** Whether the base has this name and the side has it nowhere. */
  isRemovedName: (name: string) => boolean;
  renames: () => Renames;
}

const known = new WeakMap<Versions, Record<Side, WholeFileChange>>();

function compare(versions: Versions): Record<Side, WholeFileChange> {
  const base = splitLines(versions.base);
  const baseLines = tally(base);
  const [ours, theirs] = [versions.ours, versions.theirs].map((text): WholeFileChange => {
    const lines = splitLines(text);
    const own = tally(lines);
    const removed = surplus(baseLines, own);
    const removedNames = new Set([...removed.keys()].flatMap(wordsIn));
    return {
      added: surplus(own, baseLines),
      removed,
      isRemovedName: memoize((name) => removedNames.has(name) && !occursMoreThan(0, name, lines, wordsIn)),
      renames: lazy(() => renamesOf(new Change(base, lines))),
    };
  });
  return { ours, theirs };
}

export function fileChanges(versions: Versions | undefined): Record<Side, WholeFileChange> | undefined {
  if (!versions || [versions.base, versions.ours, versions.theirs].some((text) => text.length > MAX_VERSION)) {
    return undefined;
  }
  if (!known.has(versions)) known.set(versions, compare(versions));
  return known.get(versions);
}
