import { DARCS_CLOSER, DARCS_OPENER, spell } from '../marker';
import type { Family } from './family';
import { readHeadings, type HeadingRule } from './headings';

const RULE_SIZE = 13;
export const DARCS_BASE_RULE = spell('=', RULE_SIZE);
export const DARCS_SIDE_RULE = spell('*', RULE_SIZE);

const HEADINGS: HeadingRule[] = [
  { role: 'base', signs: 'v' },
  { role: 'side', signs: '=', expected: DARCS_BASE_RULE },
  { role: 'side', signs: '*', expected: DARCS_SIDE_RULE, repeats: true },
];

export const darcs: Family = {
  place({ sign, size, label }) {
    if (sign === 'v') return 'opener';
    if (sign === '^') return 'closer';
    return size === RULE_SIZE && label === '' && (sign === '=' || sign === '*') ? 'inner' : undefined;
  },
  key: () => 0,
  read: (block) => readHeadings(block, HEADINGS, { dialect: 'darcs', unordered: true }),
  // People point at a passage with such rows too.
  meant: (block) => block.inner.length > 0,
  opener: () => DARCS_OPENER,
  closer: () => DARCS_CLOSER,
};
