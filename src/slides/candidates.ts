import type { Conflict, Side } from '../markers/conflict';
import { characterCount, sameLines } from '../markers/lines';
import { Change } from './edits/change';
import { shared } from './edits/edit';
import { mergeEveryEdit } from './edits/merges';
import { renamesOf } from './edits/renames';
import { garbledTest } from './garbled';
import { KINDS } from './kinds';
import { mergeAllSides } from './kinds/allSides';
import type { KindInput } from './kinds/kind';
import { movedValueTest } from './movedValues';
import { lazy } from './once';
import type { Situation } from './slide';
import { totalBalance } from './text/shape';
import { fileChanges } from './wholeFile';

/** Past this many characters in a conflict, the kinds of slide that compare words are left out. */
const MAX_FOR_WORDS = 20_000;
/** Past this many, the deck is the plain one. */
const MAX_FOR_LINES = 100_000;

/** One way in which a candidate came about. */
export interface Origin {
  /** A kind's name, or `side`, `base`, `both`, `none`, `proposal`, `repeated` or `all-sides`. */
  kind: string;
  /** The side that came first or won, unless the result is the same either way. */
  lead?: Side;
  name: string;
  label: string;
}

/** Lines that may become a slide. */
export interface Candidate {
  lines: string[];
  origins: Origin[];
  /** Only in a ranked deck. */
  likelihood?: number;
}

export function hasKind({ origins }: Candidate, kind: string): boolean {
  return origins.some((origin) => origin.kind === kind);
}

function add(candidates: Candidate[], lines: string[], origin: Origin): void {
  const equal = candidates.find((candidate) => sameLines(candidate.lines, lines));
  if (equal) equal.origins.push(origin);
  else candidates.push({ lines, origins: [origin] });
}

function sizeOf({ sides, base }: Conflict): number {
  return sides.reduce((sum, side) => sum + characterCount(side), characterCount(base ?? []));
}

export function isLarge(conflict: Conflict): boolean {
  return sizeOf(conflict) > MAX_FOR_WORDS;
}

/** The kinds of slide, and the model, know only two sides: a merge of two among three would lose the third unseen. */
export function canRank(conflict: Conflict): boolean {
  return conflict.sides.length === 2 && sizeOf(conflict) <= MAX_FOR_LINES;
}

/** The sides, the base, both joinings and the tool's proposal, in that order. */
export function plainCandidates({ ours, theirs, sides, base, proposal }: Conflict): Candidate[] {
  const found: Candidate[] = [];
  add(found, ours, { kind: 'side', lead: 'ours', name: 'ours', label: 'ours' });
  add(found, theirs, { kind: 'side', lead: 'theirs', name: 'theirs', label: 'theirs' });
  for (let number = 3; number <= sides.length; number++) {
    add(found, sides[number - 1], { kind: 'side', name: `side${number}`, label: `side ${number}` });
  }
  if (base) add(found, base, { kind: 'base', name: 'base', label: 'base' });
  add(found, [...ours, ...theirs], { kind: 'both', lead: 'ours', name: 'ours theirs', label: 'ours + theirs' });
  add(found, [...theirs, ...ours], { kind: 'both', lead: 'theirs', name: 'theirs ours', label: 'theirs + ours' });
  if (proposal) add(found, proposal, { kind: 'proposal', name: 'proposal', label: "the tool's proposal" });
  return found;
}

/** For a conflict that cannot be ranked, best first. */
export function unrankedCandidates(conflict: Conflict): Candidate[] {
  const found = plainCandidates(conflict);
  if (conflict.sides.length === 2) return found;
  const name = conflict.sides.map((_, index) => `side${index + 1}`).join(' ');
  add(found, conflict.sides.flat(), { kind: 'both', name, label: 'all sides in turn' });
  const merged = isLarge(conflict) ? undefined : mergeAllSides(conflict);
  if (!merged) return found;
  add(found, merged, { kind: 'all-sides', name: 'all-sides', label: 'all sides merged' });
  return found.sort((a, b) => Number(sameLines(b.lines, merged)) - Number(sameLines(a.lines, merged)));
}

/** What the user last wrote for a conflict with the same sides. */
function repeatedResolution({ analysis: { conflict }, precedents }: Situation): string[] | undefined {
  return precedents.findLast(
    ({ conflict: other }) => sameLines(other.ours, conflict.ours) && sameLines(other.theirs, conflict.theirs),
  )?.lines;
}

/** Leaves out what is wrong however well it may score. The sections and a tool's proposal always stay. */
function withoutBroken(candidates: Candidate[], { analysis: { conflict }, above, below }: Situation): Candidate[] {
  const movesValue = movedValueTest(conflict, above);
  const isGarbled = garbledTest(conflict, [...above, ...below]);
  // Where each side leaves a bracket open, the plain joining never closes one of them.
  const leavesOpen = totalBalance(conflict.ours) > 0 && candidates.some((each) => hasKind(each, 'blocks'));
  return candidates.filter((candidate) => {
    if (['side', 'base', 'proposal'].some((kind) => hasKind(candidate, kind))) return true;
    if (isGarbled(candidate.lines, hasKind(candidate, 'renamed'))) return false;
    return !(leavesOpen && hasKind(candidate, 'both') && !hasKind(candidate, 'blocks')) && !movesValue(candidate.lines);
  });
}

/** The plain candidates, and what every kind of slide makes of the conflict. */
export function allCandidates(situation: Situation): Candidate[] {
  const {
    analysis: { conflict },
    above,
    below,
    versions,
  } = situation;
  const found = plainCandidates(conflict);
  const base = conflict.base ?? shared(conflict.ours, conflict.theirs);
  const [ours, theirs] = [conflict.ours, conflict.theirs].map((lines) => new Change(base, lines));
  const inputFor = (lead: Side, first: Change, second: Change): KindInput => {
    const renamed = fileChanges(versions)?.[lead].renames ?? lazy(() => renamesOf(first));
    return { first, second, base, renamed, merged: lazy(() => mergeEveryEdit(first, second)), above, below };
  };
  const inputs = [inputFor('ours', ours, theirs), inputFor('theirs', theirs, ours)];
  const large = isLarge(conflict);
  for (const kind of KINDS) {
    if ((large && !kind.cheap) || (kind.needsBase && !conflict.base)) continue;
    const { name, labels } = kind;
    const [oursFirst, theirsFirst] = inputs.map((input) => kind.make(input));
    if (oursFirst && theirsFirst && sameLines(oursFirst, theirsFirst)) {
      add(found, oursFirst, { kind: name, name, label: labels.either });
      continue;
    }
    if (oursFirst) add(found, oursFirst, { kind: name, lead: 'ours', name: `${name}-ours`, label: labels.ours });
    if (theirsFirst)
      add(found, theirsFirst, { kind: name, lead: 'theirs', name: `${name}-theirs`, label: labels.theirs });
  }
  add(found, [], { kind: 'none', name: 'none', label: 'nothing' });
  const kept = withoutBroken(found, situation);
  const repeated = repeatedResolution(situation);
  if (repeated) add(kept, repeated, { kind: 'repeated', name: 'repeated', label: 'as you resolved it before' });
  return kept;
}
