import type { Side } from '../../markers/conflict';
import type { Candidate } from '../candidates';
import type { Situation } from '../slide';
import { similarity } from '../text/tally';
import { conflictFeatures, nearSideFeatures } from './conflictFeatures';
import { contentFeatures } from './contentFeatures';
import { type ConflictCounts, countConflict, CountedLines, type Features } from './counts';
import { placeFeatures } from './placeFeatures';
import { precedentFeatures } from './precedentFeatures';
import { styleFeatures } from './styleFeatures';

/** Counts of faults that matter only in comparison: the lowest among a conflict's candidates is subtracted. */
const RELATIVE = [
  'distance',
  'staleNames',
  'missingNames',
  'repeatsOutside',
  'rejectedWords',
  'removedNames',
  'unusualJoins',
  'imbalance',
  'unfamiliar',
];

/**
 * The side that a candidate is most like. Features describe this "near" side and the other, "far" one instead of ours
 * and theirs, so that what is learnt about one side holds for the other too.
 */
function nearSide({ origins }: Candidate, slide: CountedLines, { ours, theirs }: ConflictCounts): Side {
  return (
    origins[0].lead ??
    (similarity(slide.words, ours.words) >= similarity(slide.words, theirs.words) ? 'ours' : 'theirs')
  );
}

/** `is.KIND` is 3 if the kind gives these lines with either side first, 2 with the near side, 1 with the far side. */
function originFeatures({ origins }: Candidate, near: Side): Features {
  const features: Features = { origins: origins.length, cleanOrigins: origins.filter(({ lead }) => !lead).length };
  for (const { kind, lead } of origins) features[`is.${kind}`] ??= !lead ? 3 : lead === near ? 2 : 1;
  return features;
}

/** Which kinds merged cleanly, and whether into one of the sides. */
function deckFeatures(candidates: Candidate[]): Features {
  const features: Features = { candidates: candidates.length };
  for (const { origins } of candidates) {
    for (const { kind, lead } of origins) {
      if (!lead && ['lines', 'words', 'paired', 'list'].includes(kind))
        features[`clean.${kind}`] = origins[0].kind === 'side' ? 2 : 1;
    }
  }
  return features;
}

/** What the model is told about each candidate. A feature that is left out counts as 0. */
export function describe(situation: Situation, candidates: Candidate[]): Features[] {
  const counts = countConflict(situation);
  const common = { ...conflictFeatures(counts), ...deckFeatures(candidates) };
  const bySide = nearSideFeatures(counts);
  const place = placeFeatures(counts);
  const style = styleFeatures(counts);
  const precedent = precedentFeatures(situation.precedents);
  const own = candidates.map((candidate) => {
    const slide = new CountedLines(candidate.lines);
    const near = nearSide(candidate, slide, counts);
    const parts = [
      common,
      bySide[near],
      contentFeatures(counts, slide, near),
      place(slide),
      style(slide),
      precedent(candidate, slide, near),
    ];
    return parts.reduce((all, part) => Object.assign(all, part), originFeatures(candidate, near));
  });
  for (const name of RELATIVE) {
    const least = Math.min(...own.map((features) => features[name]));
    for (const features of own) features[name] -= least;
  }
  return own;
}
