import type { Conflict } from '../../../markers/conflict';
import { characterCount } from '../../../markers/lines';
import { type SideChange, sideChanges } from '../../../slides/changes/sideChanges';
import { inSteps } from '../../platform/timing';

const MAX_LINES = 50_000;
const MAX_CHARACTERS = 5_000_000;

const known = new WeakMap<Conflict, Promise<SideChange[][]>>();

/** What each side changed, worked out once and without blocking. Undefined for a conflict past the limits. */
export async function changesOf(conflict: Conflict): Promise<SideChange[][] | undefined> {
  if (conflict.found.length > MAX_LINES || characterCount(conflict.found) > MAX_CHARACTERS) return undefined;
  const changes = known.get(conflict) ?? inSteps(sideChanges(conflict));
  known.set(conflict, changes);
  return changes;
}
