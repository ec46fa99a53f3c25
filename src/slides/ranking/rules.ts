import { wordsIn } from '../../merge/words';
import { type Candidate, hasKind } from '../candidates';
import type { Situation } from '../slide';
import { isSorted, keyOf, ORDERS } from '../text/entries';
import { namedImport } from '../text/imports';
import { joinAddedObjects } from '../text/members';
import { indentOf, isBlank, isImport, totalBalance } from '../text/shape';
import { overlap, similarity, surplus, tally, type Tally, tallyWords } from '../text/tally';
import { newerLine } from '../text/versions';

/**
 * Names the kinds of slide that should lead, the likeliest first, for a shape of conflict in which one merge plainly
 * loses nothing. Real histories hold too few of each shape for the model to learn it.
 */
type Rule = (situation: Situation) => string[];

/** Two texts at least this alike are taken for versions of one. */
const ALIKE = 0.5;

function nonBlank(lines: string[] | null): string[] {
  return (lines ?? []).filter((line) => !isBlank(line));
}

/** A member of a JSON object, a dependency with its version, and a string alone on its line. */
const ENTRIES = [/^"[^"]{1,200}" ?:/, /^[\w.@/-]{1,200} ?([=~<>]{1,2} ?["']?[~^]?|v)\d/, /^["'][^"'\s]{1,200}["'],?$/];

function isEntry(line: string): boolean {
  return isImport(line) || ENTRIES.some((pattern) => pattern.test(line.trim()));
}

function entryKeys(line: string): string[] {
  return namedImport(line)?.names.map((name) => `${keyOf(line)} ${name}`) ?? [keyOf(line)];
}

/** Each side added imports or dependencies that the other lacks, and neither removed any. */
const addedEntries: Rule = ({ analysis: { conflict }, above, below }) => {
  const [ours, theirs, base] = [conflict.ours, conflict.theirs, conflict.base].map(nonBlank);
  if (![...ours, ...theirs].every(isEntry)) return [];
  const [a, b, old] = [ours, theirs, base].map((lines) => tally(lines.flatMap(entryKeys)));
  if (surplus(a, b).size === 0 || surplus(b, a).size === 0 || surplus(old, a).size + surplus(old, b).size > 0)
    return [];
  // With no base, longer lists are more often ones that a side has pruned.
  if (!conflict.base && Math.max(ours.length, theirs.length) > 2) return [];
  const [before, after] = [above.slice(-2), below.slice(0, 2)].map((lines) => lines.filter(isEntry));
  const keptSorted = ORDERS.some((order) =>
    [ours, theirs].every((side) => isSorted([...before, ...side, ...after], order)),
  );
  return keptSorted ? ['sorted', 'list'] : ['list'];
};

/** One side only re-wrapped the lines, and the other left their breaks alone. */
const rewrapped: Rule = ({ analysis: { conflict } }) => {
  const [ours, theirs, base] = [conflict.ours, conflict.theirs, conflict.base].map(nonBlank);
  const fits = (side: string[], other: string[]): boolean =>
    side.length !== base.length && other.length === base.length && similarity(tallyWords(side), tallyWords(base)) === 1;
  return fits(ours, theirs) || fits(theirs, ours) ? ['layout'] : [];
};

/** One side only re-indented every line, perhaps inside a new block, and the other edited them where they were. */
const reindented: Rule = ({ analysis: { conflict } }) => {
  const [ours, theirs, base] = [conflict.ours, conflict.theirs, conflict.base].map(nonBlank);
  const trimmed = (lines: string[]): Tally => tally(lines.map((line) => line.trim()));
  const fits = (side: string[], other: string[]): boolean =>
    side.length <= base.length + 2 &&
    surplus(trimmed(base), trimmed(side)).size === 0 &&
    overlap(tally(base), tally(side)) === 0 &&
    other.some((line) => indentOf(line) === indentOf(base[0])) &&
    similarity(tallyWords(other), tallyWords(base)) >= ALIKE;
  return base.length > 0 && (fits(ours, theirs) || fits(theirs, ours)) ? ['indentation'] : [];
};

/** Each side added a different block, and the closing bracket that they share follows the conflict. */
const addedBlocks: Rule = ({ analysis: { conflict }, below }) => {
  const { ours, theirs, base } = conflict;
  const closedBelow = (side: string[]): boolean =>
    nonBlank(side).length > 1 && totalBalance(side) > 0 && totalBalance([...side, ...below.slice(0, 1)]) === 0;
  if (base?.length || !closedBelow(ours) || !closedBelow(theirs)) return [];
  const [a, b] = [ours, theirs].map((side) => tally(side.flatMap(wordsIn)));
  const [first, second] = [ours, theirs].map((side) => nonBlank(side)[0].split('(')[0]);
  return first !== second && (base || similarity(a, b) < ALIKE) ? ['blocks'] : [];
};

/** Each side added different objects at one place in a JSON map. */
const addedObjects: Rule = ({ analysis: { conflict }, above, below }) =>
  joinAddedObjects(conflict.ours, conflict.theirs, conflict.base ?? [], { above, below }) ? ['blocks'] : [];

/** The sides differ in nothing but version numbers. A base tells a deliberate step back from an old number. */
const bumpedVersions: Rule = ({ analysis: { conflict } }) => {
  const { ours, theirs, base } = conflict;
  const bumped =
    ours.length === theirs.length && ours.every((line, at) => line === theirs[at] || newerLine(line, theirs[at]));
  return bumped ? [base?.length === ours.length ? 'paired' : 'version'] : [];
};

const RULES = [addedObjects, addedEntries, bumpedVersions, rewrapped, reindented, addedBlocks];

/** The candidate that a rule puts first, if any. Of two of one kind, it is the earlier. */
export function ruleLeader<T extends Candidate>(situation: Situation, candidates: T[]): T | undefined {
  const kinds = RULES.flatMap((rule) => rule(situation));
  return kinds.flatMap((kind) => candidates.filter((candidate) => hasKind(candidate, kind))).at(0);
}
