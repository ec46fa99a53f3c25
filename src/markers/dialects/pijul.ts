import { spell, USUAL_SIZE, type Marker } from '../marker';
import type { Family } from './family';
import { readHeadings, type HeadingRule } from './headings';

/** Early releases wrote bare runs of this width, without the number that ties a conflict's markers together. */
const OLD_SIZE = 32;
const NUMBERED = /^\d+(?= \[|$)/;
const PLACES: Partial<Record<string, 'opener' | 'inner' | 'closer'>> = { '>': 'opener', '=': 'inner', '<': 'closer' };

export function pijulNumber(label = ''): string {
  return NUMBERED.exec(label)?.[0] ?? '';
}

function isPijul({ size, label }: Marker): boolean {
  return size === OLD_SIZE ? label === '' : size === USUAL_SIZE && NUMBERED.test(label);
}

export const pijul: Family = {
  place: (marker) => (isPijul(marker) ? PLACES[marker.sign] : undefined),
  key: ({ label }) => pijulNumber(label),
  read(block) {
    // A numbered block may have one side: lines that one change deleted and another built on.
    const expected = block.opener.size === OLD_SIZE ? spell('=', OLD_SIZE) : undefined;
    const headings: HeadingRule[] = [
      { role: 'side', signs: '>' },
      { role: 'side', signs: '=', repeats: true, expected },
    ];
    return readHeadings(block, headings, { dialect: 'pijul', unordered: true, end: block.closer.label });
  },
  meant: ({ opener }) => opener.label.includes('['),
  opener: (size) => spell('>', size),
  closer: ({ size, label }) => spell('<', size, pijulNumber(label)),
};
