import type { Side } from '../markers/conflict';
import { type Candidate, plainCandidates } from './candidates';
import { assess } from './changes/judge';
import { KINDS } from './kinds';
import { lazy } from './once';
import fitted from './ranking/model.json';
import { withLeader } from './ranking/order';
import { rank } from './ranking/rank';
import { readTree } from './ranking/trees';
import type { Situation, Slide } from './slide';

// The build makes this file a bundle of its own, which is loaded for the first deck.
const model = lazy(() => ({ ...fitted, trees: fitted.trees.map(readTree) }));
const WINNER_LABELS: Record<Side, string> = {
  ours: 'ours: an ancestor already had theirs',
  theirs: 'theirs: an ancestor already had ours',
};

/** A side, the base or a joining is not also named after each kind of merge that happens to give the same lines. */
function namesOf({ origins }: Candidate): string[] {
  const plain = origins.filter(({ kind }) => !KINDS.some(({ name }) => name === kind));
  return (origins[0] === plain[0] ? plain : origins).map(({ name }) => name);
}

/** The slides of a conflict, all different: the plain ones in their fixed order, or the best of all kinds, best first. */
export function buildDeck(situation: Situation, order: 'ranked' | 'fixed'): Slide[] {
  const { conflict, winner } = situation.analysis;
  const candidates = order === 'ranked' ? rank(situation, model()) : plainCandidates(conflict);
  const deck = candidates.map((candidate): Slide => {
    const { lines, origins, likelihood } = candidate;
    const slide = { names: namesOf(candidate), label: origins[0].label, lines };
    return {
      ...slide,
      ...assess(conflict, lines, situation.surroundings),
      ...(likelihood !== undefined && { likelihood }),
    };
  });
  if (!winner) return deck;
  const won = deck.find(({ names }) => names.includes(winner));
  if (won) won.label = WINNER_LABELS[winner];
  return withLeader(won, deck);
}
