import { diffArrays } from 'diff';
import type { Labels } from './conflict';

export type PrintStyle = 'merge' | 'diff3' | 'mergediff';

export interface Draft {
  sides: string[][];
  bases: string[][];
  labels: Labels;
  markerSize: number;
}

export function printConflict(
  { sides: [ours, theirs], bases: [base = []], labels, markerSize }: Draft,
  style: PrintStyle,
): string[] {
  const marker = (sign: string, label?: string): string => sign.repeat(markerSize) + (label ? ` ${label}` : '');
  if (style !== 'mergediff') {
    const middle = style === 'diff3' ? [marker('|', labels.base), ...base] : [];
    return [marker('<', labels.ours), ...ours, ...middle, marker('='), ...theirs, marker('>', labels.theirs)];
  }
  const [a, b] = [ours, theirs].map((side) =>
    diffArrays(base, side).flatMap((c) => c.value.map((line) => (c.added ? '+' : c.removed ? '-' : ' ') + line)),
  );
  const kept = (diff: string[]): number => diff.filter((line) => line[0] === ' ').length;
  const from = marker('-', labels.base);
  return kept(a) >= kept(b)
    ? [marker('<'), from, marker('+', labels.ours), ...a, marker('=', labels.theirs), ...theirs, marker('>')]
    : [marker('<'), marker('=', labels.ours), ...ours, from, marker('+', labels.theirs), ...b, marker('>')];
}
