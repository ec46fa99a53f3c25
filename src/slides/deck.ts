import { sameLines } from '../markers/lines';
import { droppedSides } from './drops';
import type { Situation, Slide } from './slide';

export function buildDeck({ study: { conflict } }: Situation, order: 'ranked' | 'fixed'): Slide[] {
  const { ours, theirs, base, sides, proposal } = conflict;
  const deck: Slide[] = [];
  const add = (name: string, label: string, lines: string[]): void => {
    const equal = deck.find((slide) => sameLines(slide.lines, lines));
    if (equal) equal.names.push(name);
    else deck.push({ names: [name], label, lines, drops: droppedSides(conflict, lines) });
  };
  add('ours', 'ours', ours);
  add('theirs', 'theirs', theirs);
  sides.slice(2).forEach((side, index) => add(`side${index + 3}`, `side ${index + 3}`, side));
  if (base) add('base', 'base', base);
  add('ours theirs', 'ours + theirs', [...ours, ...theirs]);
  add('theirs ours', 'theirs + ours', [...theirs, ...ours]);
  if (proposal) add('proposal', "the tool's proposal", proposal);
  return order === 'ranked' ? deck.slice(0, 10) : deck;
}
