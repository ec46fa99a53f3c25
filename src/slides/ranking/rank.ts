import { allCandidates, type Candidate, canRank, unrankedCandidates } from '../candidates';
import type { Situation } from '../slide';
import { arrange } from './arrange';
import { describe } from './features';
import { applyRules } from './rules';
import { type Model, score } from './trees';

/** The candidates that make the ranked deck, best first. */
export function rank(situation: Situation, model: Model): Candidate[] {
  const { analysis } = situation;
  if (!canRank(analysis.conflict)) return arrange(analysis, unrankedCandidates(analysis.conflict));
  const candidates = allCandidates(situation);
  const scores = describe(situation, candidates).map((features) => score(model, features));
  const odds = scores.map((each) => Math.exp(each / 1000));
  const sum = odds.reduce((a, b) => a + b);
  candidates.forEach((candidate, index) => (candidate.likelihood = (0.86 * odds[index]) / sum));
  const best = [...candidates.keys()].sort((a, b) => scores[b] - scores[a]);
  return arrange(
    analysis,
    applyRules(
      situation,
      best.map((index) => candidates[index]),
    ),
  );
}
