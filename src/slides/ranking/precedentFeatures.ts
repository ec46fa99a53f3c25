import type { Side } from '../../markers/conflict';
import { sameLines } from '../../markers/lines';
import { type Candidate, isLarge } from '../candidates';
import type { Precedent } from '../slide';
import { tallyWords } from '../text/tally';
import { type CountedLines, type Features, opposite } from './counts';

/** Only the latest precedents of this file, and the latest of the whole merge, are consulted. */
const MAX_PRECEDENTS = 12;

type Outcome = Side | `${Side} first` | 'mixed';

function outcomeOf({ conflict: { ours, theirs }, lines }: Precedent): Outcome {
  if (sameLines(lines, ours)) return 'ours';
  if (sameLines(lines, theirs)) return 'theirs';
  if (sameLines(lines, [...ours, ...theirs])) return 'ours first';
  return sameLines(lines, [...theirs, ...ours]) ? 'theirs first' : 'mixed';
}

/** Of the words that only this side has, the share that the resolution kept; `undefined` if there are none. */
function keptOf({ conflict, lines }: Precedent, side: Side): number | undefined {
  const elsewhere = tallyWords([...(conflict.base ?? []), ...conflict[opposite(side)]]);
  const own = [...tallyWords(conflict[side]).keys()].filter((word) => !elsewhere.has(word));
  const kept = tallyWords(lines);
  return own.length === 0 ? undefined : own.filter((word) => kept.has(word)).length / own.length;
}

function meanKept(precedents: Precedent[], side: Side): number {
  const shares = precedents.flatMap((precedent) => keptOf(precedent, side) ?? []);
  // From -1 for never kept to 1 for always. Dividing by one more keeps it near 0 while there are few precedents.
  return shares.reduce((sum, each) => sum + 2 * each - 1, 0) / (shares.length + 1);
}

function summarise(precedents: Precedent[], scope: string): (candidate: Candidate, near: Side) => Features {
  const outcomes = precedents.map(outcomeOf);
  const count = (outcome: Outcome): number => outcomes.filter((each) => each === outcome).length;
  const kept = { ours: meanKept(precedents, 'ours'), theirs: meanKept(precedents, 'theirs') };
  return ({ origins: [{ kind }] }, near) => {
    const own: Outcome = kind === 'side' ? near : kind === 'both' ? `${near} first` : 'mixed';
    return {
      [`${scope}.alike`]: (3 * count(own) - outcomes.length) / (outcomes.length + 1),
      [`${scope}.lastAlike`]: outcomes.length === 0 ? 0 : outcomes.at(-1) === own ? 1 : -1,
      [`${scope}.nearLead`]: count(near) - count(opposite(near)),
      [`${scope}.nearKept`]: kept[near],
      [`${scope}.farKept`]: kept[opposite(near)],
    };
  };
}

/** For each word on which the sides of a precedent differed: how often it was kept, less how often it was left out. */
function wordVotes(precedents: Precedent[]): Map<string, number> {
  const votes = new Map<string, number>();
  for (const { conflict, lines } of precedents) {
    const [ours, theirs, kept] = [conflict.ours, conflict.theirs, lines].map(tallyWords);
    for (const word of [...ours.keys(), ...theirs.keys()]) {
      if (ours.has(word) !== theirs.has(word)) votes.set(word, (votes.get(word) ?? 0) + (kept.has(word) ? 1 : -1));
    }
  }
  return votes;
}

/** Makes the function that tells how far a candidate follows the user's other resolutions. */
export function precedentFeatures(
  precedents: Precedent[],
): (candidate: Candidate, slide: CountedLines, near: Side) => Features {
  const latest = (all: Precedent[]): Precedent[] =>
    all.slice(-MAX_PRECEDENTS).filter(({ conflict }) => !isLarge(conflict));
  const inFile = summarise(latest(precedents.filter(({ sameFile }) => sameFile)), 'file');
  const inMerge = summarise(latest(precedents), 'merge');
  const votes = wordVotes(latest(precedents));
  return (candidate, slide, near) => {
    let rejectedWords = 0;
    for (const word of slide.words.keys()) rejectedWords -= Math.sign(votes.get(word) ?? 0);
    return { ...inFile(candidate, near), ...inMerge(candidate, near), rejectedWords };
  };
}
