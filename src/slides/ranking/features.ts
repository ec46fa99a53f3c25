import type { Side } from '../../markers/conflict';
import type { Candidate } from '../candidates';
import type { Situation } from '../slide';
import { similarity } from '../text/tally';
import { conflictFeatures, leaningFeatures } from './conflictFeatures';
import { contentFeatures } from './contentFeatures';
import { placeFeatures } from './placeFeatures';
import { precedentFeatures } from './precedentFeatures';
import { type Features, Passage, type Scene, sceneOf } from './scene';
import { styleFeatures } from './styleFeatures';

/** Faults that are counted from those of the candidate with the fewest. */
const COMPARED = [
  'distance',
  'strangers',
  'orphans',
  'repeatsOutside',
  'disorder',
  'indentJump',
  'versionRises',
  'rejectedWords',
  'retired',
  'oddSeams',
  'imbalance',
  'unfamiliar',
  'oddIndents',
  'trailingSpaces',
];

/** The side that a candidate is closest to. Features speak of it and of the far side, so that what is learnt holds for both. */
function nearSide({ origins }: Candidate, passage: Passage, { ours, theirs }: Scene): Side {
  return (
    origins[0].lead ??
    (similarity(passage.words, ours.words) >= similarity(passage.words, theirs.words) ? 'ours' : 'theirs')
  );
}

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
  const scene = sceneOf(situation);
  const common = { ...conflictFeatures(scene), ...deckFeatures(candidates) };
  const leaning = leaningFeatures(scene);
  const place = placeFeatures(scene);
  const style = styleFeatures(scene);
  const precedent = precedentFeatures(situation.precedents);
  const own = candidates.map((candidate) => {
    const passage = new Passage(candidate.lines);
    const near = nearSide(candidate, passage, scene);
    const parts = [
      common,
      leaning[near],
      contentFeatures(scene, passage, near),
      place(passage),
      style(passage),
      precedent(candidate, passage, near),
    ];
    return parts.reduce((all, part) => Object.assign(all, part), originFeatures(candidate, near));
  });
  for (const name of COMPARED) {
    const least = Math.min(...own.map((features) => features[name]));
    for (const features of own) features[name] -= least;
  }
  return own;
}
