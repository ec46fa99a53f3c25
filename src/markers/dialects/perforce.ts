import { spell } from '../marker';
import { missingSeparator, type Family } from './family';
import { readHeadings, type HeadingRule } from './headings';

export const PERFORCE_SIZE = 4;

// `p4 resolve -v` marks clean changes too, and then leaves out the side that made none.
const HEADINGS: HeadingRule[] = [
  { role: 'base', signs: '>' },
  { role: 'side', index: 1, signs: '=', label: /^(THEIRS|BOTH)\b/ },
  { role: 'side', index: 0, signs: '=', label: /^YOURS\b/ },
];

export const perforce: Family = {
  place({ sign, size, label }) {
    if (size !== PERFORCE_SIZE) return undefined;
    if (sign === '>' && /^ORIGINAL( |$)/.test(label)) return 'opener';
    if (sign === '=' && /^(THEIRS|YOURS|BOTH)( |$)/.test(label)) return 'inner';
    return sign === '<' && label === '' ? 'closer' : undefined;
  },
  key: () => 0,
  read(block) {
    if (block.inner.length === 0) return missingSeparator(block, spell('=', PERFORCE_SIZE, 'THEIRS'));
    const absent = block.inner[0].label.startsWith('BOTH') ? 'theirs' : 'base';
    return readHeadings(block, HEADINGS, { dialect: 'perforce', absent });
  },
  // Quoted mail can start with `>>>> ORIGINAL MESSAGE`.
  meant: ({ opener, inner }) => inner.length > 0 || opener.label.includes('//'),
  opener: () => spell('>', PERFORCE_SIZE, 'ORIGINAL'),
  closer: () => spell('<', PERFORCE_SIZE),
};

/** The words that tell Perforce's sections apart belong to the place; only the names after them can move. */
export function perforceLabel(word: string, label = ''): string {
  return word + label.replace(/^[A-Z]+/, '');
}
