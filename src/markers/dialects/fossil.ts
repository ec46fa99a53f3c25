import { spell } from '../marker';
import type { Problem } from '../problem';
import type { ClosedBlock, Layout } from './family';
import { readHeadings, type HeadingRule } from './headings';

/** Reversing a conflict exchanges these two. */
const SIDE_LABEL = /^(BEGIN MERGE CONFLICT|MERGED IN)/;

export function isFossil({ opener, closer }: ClosedBlock): boolean {
  return SIDE_LABEL.test(opener.label) && closer.label.startsWith('END MERGE CONFLICT');
}

export function readFossil(block: ClosedBlock): Layout[] | Problem {
  const expected = spell('=', block.opener.size, 'MERGED IN content follows');
  const headings: HeadingRule[] = [
    { role: 'side', signs: '<' },
    { role: 'proposal', signs: '#', label: /^SUGGESTED CONFLICT RESOLUTION/ },
    // Up to 2.10 the base is headed by equals signs.
    { role: 'base', signs: '|=', label: /^COMMON ANCESTOR/ },
    { role: 'side', signs: '=', label: SIDE_LABEL, expected },
  ];
  return readHeadings(block, headings, { dialect: 'fossil', end: block.closer.label });
}
