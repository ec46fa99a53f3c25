import { spell } from '../marker';
import type { Problem } from '../problem';
import type { ClosedBlock, Layout } from './family';
import { readHeadings, type Heading } from './headings';

export function isFossil({ closer }: ClosedBlock): boolean {
  return closer.label.startsWith('END MERGE CONFLICT');
}

export function readFossil(block: ClosedBlock): Layout[] | Problem {
  const expected = spell('=', block.opener.size, 'MERGED IN content follows');
  const headings: Heading[] = [
    { role: 'side', signs: '<' },
    { role: 'proposal', signs: '#', label: /^SUGGESTED CONFLICT RESOLUTION/ },
    // Up to 2.10 the base is headed by equals signs.
    { role: 'base', signs: '|=', label: /^COMMON ANCESTOR/ },
    // A reversed conflict has the opener's label here.
    { role: 'side', signs: '=', label: /^(MERGED IN|BEGIN MERGE CONFLICT)/, expected },
  ];
  return readHeadings(block, headings, { dialect: 'fossil', end: block.closer.label });
}
