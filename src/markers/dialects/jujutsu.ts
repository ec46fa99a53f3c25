import type { Conflict, Unterminated } from '../conflict';
import type { MarkedText } from '../markedText';
import { spell, USUAL_SIZE, type Marker } from '../marker';
import type { Problem } from '../problem';
import { firstUnprefixed } from './diffLines';
import { missingSeparator, type ClosedBlock, type Layout, type Part } from './family';

export const DIFF_FROM = 'diff from: ';
export const DIFF_TO = '       to: ';

const OPENER = /^conflict \d+ of \d+$/i;
const ROLES: Partial<Record<string, Part['role']>> = { '+': 'side', '-': 'base', '%': 'diff' };

export function isJujutsu({ opener, inner }: ClosedBlock): boolean {
  const [first] = inner;
  if (first?.line !== opener.line + 1 || !ROLES[first.sign]) return false;
  if (OPENER.test(opener.label)) return true;
  // Up to 0.17 every marker is bare. Elsewhere such a line is more likely the first line of ours.
  return first.sign !== '-' && (opener.label === '' || !inner.some(({ sign }) => sign === '='));
}

export function readJujutsu(block: ClosedBlock, text: MarkedText): Layout[] | Problem {
  const parts = block.inner.flatMap((header, at) => partOf(header, block.inner[at + 1]) ?? []);
  const count = (role: Part['role']): number => parts.filter((part) => part.role === role).length;
  const surplus = count('side') - count('base');
  if (surplus !== 1 || parts.length < 2)
    return missingSeparator(block, spell(surplus < 1 ? '+' : '%', block.opener.size));
  for (const [at, { role, header, subheader }] of parts.entries()) {
    const end = (parts[at + 1]?.header ?? block.closer).line;
    const line = role === 'diff' ? firstUnprefixed(text, (subheader ?? header).line + 1, end) : end;
    if (line < end) return { line, kind: 'missing-prefix' };
  }
  const dialect = count('diff') > 0 ? 'jj-diff' : 'jj-snapshot';
  return [{ dialect, parts, start: block.opener.label, end: block.closer.label }];
}

function partOf(header: Marker, next: Marker | undefined): Part | undefined {
  const role = ROLES[header.sign];
  if (role !== 'diff') return role && { role, header, label: header.label };
  if (next?.sign !== '\\' || next.line !== header.line + 1)
    return { role, header, label: header.label, baseLabel: header.label };
  const label = next.label.replace(/^ *to: ?/, '');
  return { role, header, subheader: next, label, baseLabel: header.label.replace(/^diff from: ?/, '') };
}

/** What the labels say about final line ends. Up to 0.36 a diff has one label for its base and its side. */
export function notedLineEnds(sideLabels: string[], baseLabels: string[]): Unterminated | undefined {
  const sides = sideLabels.map((label) => /\((no|removes) terminating newline\)$/.test(label));
  const bases = baseLabels.map((label) => /\((no|adds) terminating newline\)$/.test(label));
  return sides.includes(true) || bases.includes(true) ? { sides, bases } : undefined;
}

/** Takes off the blank line that stands for a version's final line end when the closer has none. */
export function unpad({ sides, bases }: Conflict, unterminated: Unterminated): void {
  const trim = (lines: string[], lacksEnd: boolean): void => {
    if (!lacksEnd && lines.at(-1) === '') lines.pop();
  };
  sides.forEach((lines, at) => trim(lines, unterminated.sides[at]));
  bases.forEach((lines, at) => trim(lines, unterminated.bases[at]));
  unterminated.padded = true;
}

/** Jujutsu reads back its own styles and diff3. It takes any other markers for resolved text, and commits them. */
export function jujutsuReads({ dialect }: Conflict): boolean {
  return ['jj-diff', 'jj-snapshot', 'diff3'].includes(dialect);
}

/** The width that Jujutsu gives markers: four more than any line of the versions that looks like one. */
export function jujutsuMarkerSize(versions: string[]): number {
  let size = USUAL_SIZE;
  for (const text of versions) {
    for (const [run] of text.matchAll(/^([-+<>%\\|=])\1*(?![^ \t\r\n\f])/gm)) size = Math.max(size, run.length + 4);
  }
  return size;
}
