import { type Candidate, canRank, hasKind, unrankedCandidates } from '../candidates';
import type { Situation } from '../slide';
import { type Calibration, likelihoods } from './calibration';
import { certainLeader, type Order, orderCandidates, withLeader } from './order';
import type { Trees } from './trees';

export interface Model extends Trees {
  calibration: Calibration;
}

const MAX_SLIDES = 10;
/** A less likely slide is left out, unless it is the first or the conflict itself holds it. */
const MIN_LIKELIHOOD = 0.005;

/** Ours, theirs, the base and a tool's proposal are kept first when the deck is cut, and then further sides. */
function priority(candidate: Candidate): number {
  if (candidate.origins.some(({ name }) => ['ours', 'theirs', 'base', 'proposal'].includes(name))) return 2;
  return hasKind(candidate, 'side') ? 1 : 0;
}

function cutToLength(candidates: Candidate[]): Candidate[] {
  const kept = new Set(candidates.toSorted((a, b) => priority(b) - priority(a)).slice(0, MAX_SLIDES));
  return candidates.filter((candidate) => kept.has(candidate));
}

/** The candidates that are worth a slide, each with its likelihood. */
export function likelyCandidates(situation: Situation, order: Order, calibration: Calibration): Candidate[] {
  const likely = likelihoods(situation, order, calibration)
    .map((likelihood, at) => ({ ...order.candidates[at], likelihood }))
    .filter((candidate, at) => at === 0 || candidate.likelihood >= MIN_LIKELIHOOD || priority(candidate) > 0);
  return cutToLength(likely);
}

/** The deck of a conflict that the model cannot judge. It has no likelihoods. */
export function unrankedDeck({ analysis }: Situation): Candidate[] {
  const candidates = unrankedCandidates(analysis.conflict);
  return cutToLength(withLeader(certainLeader(analysis, candidates), candidates));
}

/** The candidates that make the ranked deck, best first. */
export function rank(situation: Situation, model: Model): Candidate[] {
  if (!canRank(situation.analysis.conflict)) return unrankedDeck(situation);
  return likelyCandidates(situation, orderCandidates(situation, model), model.calibration);
}
