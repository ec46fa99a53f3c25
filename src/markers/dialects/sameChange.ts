import type { Conflict } from '../conflict';

export const SAME_CHANGE = 'same-change';

/**
 * `diff3 -A` brackets a change that both sides made alike as a two-way block whose first section is the base.
 * The only sign is its opening label, which the three-way conflicts of the same text give to their base.
 */
export class BaseLabels {
  private readonly counts = new Map<string, number>();

  /** Takes note of a conflict that joins the text (1) or leaves it (-1). */
  count({ dialect, labels: { ours, base, theirs } }: Conflict, change: 1 | -1): void {
    if (dialect !== 'diff3' || !base || base === ours) return;
    const key = `${base}\n${theirs}`;
    this.counts.set(key, (this.counts.get(key) ?? 0) + change);
  }

  /** The conflict as it reads beside the others. */
  apply(conflict: Conflict): Conflict {
    const { dialect, labels } = conflict;
    if (dialect !== 'merge' || this.counts.size === 0 || !labels.ours) return conflict;
    if (!this.counts.get(`${labels.ours}\n${labels.theirs}`)) return conflict;
    return { ...asSameChange(conflict), ambiguous: true };
  }
}

export function asSameChange(twoWay: Conflict): Conflict {
  const { ours: base, theirs, sections, unterminated } = twoWay;
  const { ours: baseLabel, ...labels } = twoWay.labels;
  const ours = [...theirs];
  return {
    ...twoWay,
    dialect: SAME_CHANGE,
    ours,
    base,
    sides: [ours, theirs],
    bases: [base],
    labels: { base: baseLabel, ...labels },
    sections: sections.with(0, { ...sections[0], role: 'base' }),
    ...(unterminated && {
      unterminated: { sides: [unterminated.sides[1], unterminated.sides[1]], bases: [unterminated.sides[0]] },
    }),
  };
}
