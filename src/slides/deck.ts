import type { Side } from '../markers/conflict';
import { allCandidates, type Candidate, plainCandidates, tooLargeToRank } from './candidates';
import { dropFinder } from './drops';
import { KINDS } from './kinds';
import { arrange } from './ranking/arrange';
import { describe } from './ranking/features';
import model from './ranking/model.json';
import { score } from './ranking/trees';
import type { Situation, Slide } from './slide';

const KIND_NAMES = new Set(KINDS.map(({ name }) => name));
const WINNER_LABELS: Record<Side, string> = {
  ours: 'ours: an ancestor already had theirs',
  theirs: 'theirs: an ancestor already had ours',
};

function ranked(situation: Situation): Candidate[] {
  const { conflict } = situation.study;
  if (tooLargeToRank(conflict)) {
    const plain = plainCandidates(conflict);
    return arrange(
      situation,
      plain,
      plain.map(() => 0),
    );
  }
  const candidates = allCandidates(situation);
  const scores = describe(situation, candidates).map((features) => score(model, features));
  return arrange(situation, candidates, scores);
}

/** The slides of a conflict, all different: the plain ones in their fixed order, or the best of all kinds, best first. */
export function buildDeck(situation: Situation, order: 'ranked' | 'fixed'): Slide[] {
  const { conflict, winner } = situation.study;
  const candidates = order === 'ranked' ? ranked(situation) : plainCandidates(conflict);
  const dropsOf = dropFinder(conflict);
  const deck = candidates.map(({ lines, origins }): Slide => {
    // Nearly every merge gives one of the sides now and then, and saying so would only hide the name that matters.
    const plain = origins.filter(({ kind }) => !KIND_NAMES.has(kind));
    const names = (origins[0] === plain[0] ? plain : origins).map(({ name }) => name);
    return { names, label: origins[0].label, lines, drops: dropsOf(lines) };
  });
  if (!winner) return deck;
  const won = deck.filter(({ names }) => names.includes(winner));
  return [
    ...won.map((slide) => ({ ...slide, label: WINNER_LABELS[winner] })),
    ...deck.filter((slide) => !won.includes(slide)),
  ];
}
