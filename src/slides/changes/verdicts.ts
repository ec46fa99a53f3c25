import type { Steps } from '../../merge/steps';
import { overlap, surplus, tallyWords } from '../text/tally';
import {
  byLine,
  followNeighbours,
  hasWords,
  type LineChange,
  lineChanges,
  spaceBefore,
  withoutSpace,
} from './lineChanges';
import type { SideChange } from './sideChanges';

/** Undefined for an unchanged line, and where it cannot be told. */
export type Verdict = 'kept' | 'dropped' | undefined;

/** `now` lacks a word that the change brought, or has one back that it removed. */
function undoesWords({ before, after }: LineChange, now: string[]): boolean {
  const [old, wanted, found] = [before, after, now].map(tallyWords);
  const lost = overlap(surplus(wanted, old), surplus(wanted, found));
  return lost + overlap(surplus(old, wanted), surplus(found, wanted)) > 0;
}

/** `fate` is what the text made of the side's line; `extra` holds the text's lines that match none of the side's. */
function isDropped(change: SideChange, fate: LineChange, extra: Set<string>): boolean {
  const isExtra = (line: string): boolean => extra.has(withoutSpace(line));
  if (change.kind === 'removed') return (change.rival ?? []).concat(change.before).some(isExtra);
  if (fate.kind === 'same') return false;
  if (change.kind === 'spacing') {
    return fate.kind !== 'edited' || spaceBefore(fate.after[0]) !== spaceBefore(change.after[0]);
  }
  if (fate.kind === 'spacing') return change.rival?.[0] === fate.after[0];
  if (change.after.every(isExtra)) return false;
  return !hasWords(change.after.join('')) || undoesWords(change, fate.after);
}

/**
 * Whether `text` keeps each change of a side. `dropsSide` is what `Slide.drops` says of the side as a whole, where it
 * says anything. It has the last word, so that the two never contradict each other.
 */
export function* verdicts(changes: SideChange[], text: string[], dropsSide?: boolean): Steps<Verdict[]> {
  const toText = yield* lineChanges(
    changes.flatMap(({ after }) => after),
    text,
  );
  const fates = byLine(toText, 'before');
  const unmatched = toText.filter(({ kind }) => kind === 'added' || kind === 'edited');
  const extra = new Set(unmatched.flatMap(({ after }) => after.map(withoutSpace)));
  const exact: boolean[] = [];
  for (const change of changes) {
    exact.push(change.kind !== 'same' && isDropped(change, fates[change.line], extra));
    yield;
  }
  let dropped = followNeighbours(changes, exact);
  if (dropsSide && !dropped.includes(true)) {
    const disturbed = changes.map(({ kind, line }) => kind !== 'same' && fates.at(line)?.kind !== 'same');
    const own = changes.map(({ kind, shared }) => kind !== 'same' && !shared);
    dropped = [exact, disturbed, own].find((suspects) => suspects.includes(true)) ?? changes.map(() => true);
  }
  return changes.map(({ kind }, at) => {
    if (kind === 'same' || (dropped[at] && dropsSide === false)) return undefined;
    return dropped[at] ? 'dropped' : 'kept';
  });
}
