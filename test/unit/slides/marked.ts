import { parse } from '../../../src/markers/parse';
import type { Slide } from '../../../src/slides/slide';
import { suggest } from '../../../src/slides/suggest';

export { diff3, twoWay } from '../../support/conflicts';

export const conflictOf = (text) => parse(text)[0];
export const deckOf = (text, path?: string) => suggest({ text, index: 0, path });
export const textOf = ({ lines }: Pick<Slide, 'lines'>) => lines.map((line) => `${line}\n`).join('');

/** A conflict in jj's snapshot style, with a base between each two sides. */
export function manySided(sides: string[], base: string) {
  const sections = sides.map((side, at) => `+++++++ Contents of side #${at + 1}\n${side}`);
  const between = (at) => (at === 0 ? '' : `------- Contents of base #${at}\n${base}`);
  return `<<<<<<< Conflict 1 of 1\n${sections.map((section, at) => between(at) + section).join('')}>>>>>>> Conflict 1 of 1 ends\n`;
}
