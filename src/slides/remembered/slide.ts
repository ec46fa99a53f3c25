import { sameLines } from '../../markers/lines';
import { plainLines } from '../../merge/version';
import { assess } from '../changes/judge';
import type { Situation, Slide } from '../slide';

const NAME = 'remembered';
const LABEL = 'as you resolved it before';

/**
 * Puts a remembered resolution first in a ranked deck, and last in a fixed one that lacks it. It has no likelihood,
 * because the model knows nothing of it.
 */
export function withRemembered(
  deck: Slide[],
  order: 'ranked' | 'fixed',
  { analysis, surroundings }: Pick<Situation, 'analysis' | 'surroundings'>,
  lines: string[],
): Slide[] {
  const same = deck.find((slide) => sameLines(plainLines(slide.lines), lines));
  const slide: Slide = {
    names: [NAME, ...(same?.names ?? [])],
    label: LABEL,
    lines: same?.lines ?? lines,
    ...assess(analysis.conflict, same?.lines ?? lines, surroundings),
  };
  if (order === 'fixed') return same ? deck : [...deck, slide];
  return [slide, ...deck.filter((other) => other !== same)];
}
