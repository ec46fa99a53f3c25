import { MAX_READINGS } from '../limits';
import type { Marker } from '../marker';
import type { Problem } from '../problem';
import { missingSeparator, type Block, type Layout, type Part } from './family';

/** One row of the grammar of a dialect whose sections follow in a fixed order. */
export interface HeadingRule {
  role: Part['role'];
  index?: number;
  signs: string;
  label?: RegExp;
  /** The marker to ask for when the section is missing. A section without one is optional. */
  expected?: string;
  repeats?: boolean;
}

/** Reads a block by a table of headings, the first of which is the opener's. */
export function readHeadings(block: Block, headings: HeadingRule[], form: Omit<Layout, 'parts'>): Layout[] | Problem {
  const part = ({ role, index }: HeadingRule, header: Marker): Part => ({ role, index, header, label: header.label });
  const parts = [part(headings[0], block.opener)];
  const rivals: { position: number; part: Part }[] = [];
  let current = 0;
  for (const marker of block.inner) {
    const row = headings.findIndex((heading, at) => at > 0 && at >= current && heads(heading, marker));
    if (row < 0 || headings.slice(current + 1, row).some((skipped) => skipped.expected)) continue;
    if (row === current && !headings[row].repeats)
      rivals.push({ position: parts.length - 1, part: part(headings[row], marker) });
    else parts.push(part(headings[row], marker));
    current = row;
  }
  const expected = headings.find((heading, row) => row > current && heading.expected)?.expected;
  if (expected) return missingSeparator(block, expected);
  const others = rivals.slice(0, MAX_READINGS - 1).map((rival) => parts.with(rival.position, rival.part));
  return [parts, ...others].map((reading) => ({ ...form, parts: reading }));
}

function heads({ signs, label }: HeadingRule, marker: Marker): boolean {
  return signs.includes(marker.sign) && (label?.test(marker.label) ?? true);
}
