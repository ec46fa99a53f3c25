import type { Conflict } from '../../markers/conflict';
import { sameLines } from '../../markers/lines';
import type { Steps } from '../../merge/steps';
import { byLine, followNeighbours, type LineChange, lineChanges } from './lineChanges';

/** The texts of a conflict, without its place in a file. */
export type Sides = Pick<Conflict, 'sides' | 'bases' | 'base'>;

/** What one side did to a line of the base, and how that relates to the other side. */
export interface SideChange extends LineChange {
  /** The index of `after` among the side's lines. */
  line: number;
  /** The other side did the same. */
  shared: boolean;
  /** The other side's version: of a removed line that it edited, or of an added line that it added in other words. */
  rival?: string[];
}

const known = new WeakMap<Sides, LineChange[][]>();

function relate(own: LineChange[], othersOwn: LineChange[], fromOther: LineChange[]): SideChange[] {
  const ofBaseLine = byLine(othersOwn, 'before');
  const ofOwnLine = byLine(fromOther, 'after');
  const addedByOther = new Set(othersOwn.flatMap(({ kind, after }) => (kind === 'added' ? after : [])));
  let [baseLine, line] = [0, 0];
  const changes = own.map((change) => {
    const related: SideChange = { ...change, line, shared: false };
    const other = change.kind === 'added' ? ofOwnLine.at(line) : ofBaseLine.at(baseLine);
    baseLine += change.before.length;
    line += change.after.length;
    if (!other || change.kind === 'same') return related;
    if (change.kind !== 'added') {
      related.shared = sameLines(other.after, change.after);
      if (change.kind === 'removed' && other.kind === 'edited') related.rival = other.after;
    } else if (other.kind === 'same') {
      related.shared = addedByOther.has(change.after[0]);
    } else if (other.after.length === 1 && addedByOther.has(other.before[0])) {
      related.rival = other.before;
    }
    return related;
  });
  const shared = followNeighbours(
    changes,
    changes.map((change) => change.shared),
  );
  return changes.map((change, at) => ({ ...change, shared: change.shared && shared[at] }));
}

/** Jujutsu has a base between each two sides. With no base, every line counts as added. */
export function baseOf({ bases, base }: Sides, index: number): string[] {
  return (index > 1 ? bases.at(index - 1) : undefined) ?? base ?? [];
}

/** What each side did to its base, worked out once for each conflict. */
export function* ownChanges(conflict: Sides): Steps<LineChange[][]> {
  const changes = known.get(conflict) ?? [];
  for (let index = changes.length; index < conflict.sides.length; index++) {
    changes.push(yield* lineChanges(baseOf(conflict, index), conflict.sides[index]));
  }
  known.set(conflict, changes);
  return changes;
}

/** The same changes, each with how it relates to the other side. */
export function* sideChanges(conflict: Sides): Steps<SideChange[][]> {
  const { sides } = conflict;
  const own = yield* ownChanges(conflict);
  if (sides.length > 2) return own.map((changes) => relate(changes, [], []));
  return [
    relate(own[0], own[1], yield* lineChanges(sides[1], sides[0])),
    relate(own[1], own[0], yield* lineChanges(sides[0], sides[1])),
  ];
}
