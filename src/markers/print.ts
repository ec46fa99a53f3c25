import type { Labels, Unterminated } from './conflict';
import { DARCS_BASE_RULE, DARCS_SIDE_RULE } from './dialects/darcs';
import { DIFF_FROM, DIFF_TO } from './dialects/jujutsu';
import { PERFORCE_SIZE, perforceLabel } from './dialects/perforce';
import { pijulNumber } from './dialects/pijul';
import { lineDiff } from './lineDiff';
import { DARCS_CLOSER, DARCS_OPENER, spell } from './marker';

export type PrintStyle = 'merge' | 'diff3' | 'mergediff';
export type PrintedDialect = PrintStyle | 'jj-diff' | 'jj-snapshot' | 'fossil' | 'perforce' | 'darcs' | 'pijul';

export interface Draft {
  sides: string[][];
  bases: string[][];
  labels: Labels;
  markerSize: number;
  /** Fossil's own resolution. */
  proposal?: string[];
  /** In `jj-diff`, the side that is written out in full. The default is the last. */
  snapshot?: number;
  /** The versions to glue the next marker to, in the three styles. */
  unterminated?: Unterminated;
}

/** Lines, and `GLUE` between two lines that are written as one. */
type Pieces = (string | string[] | typeof GLUE)[];
type Mark = (sign: string, label?: string) => string;

const GLUE = Symbol('glue');

const PRINTERS: Record<PrintedDialect, (draft: Draft, mark: Mark) => Pieces> = {
  merge: (draft, mark) => git(draft, mark, []),
  diff3: (draft, mark) => {
    const base = version(draft.bases[0] ?? [], draft.unterminated?.bases[0]);
    return git(draft, mark, [mark('|', draft.labels.base), ...base]);
  },
  mergediff,
  'jj-diff': jujutsuDiff,
  'jj-snapshot': ({ sides, bases, labels }, mark) => [
    mark('<', labels.start),
    ...sides.flatMap((side, at) => [
      ...(at > 0 ? [mark('-', baseLabel(labels, at - 1)), bases[at - 1]] : []),
      mark('+', sideLabel(labels, at)),
      side,
    ]),
    mark('>', labels.end),
  ],
  fossil: ({ sides, bases, labels, proposal }, mark) => [
    mark('<', labels.ours),
    sides[0],
    ...(proposal ? [mark('#', labels.suggested), proposal] : []),
    ...(bases.length > 0 ? [mark('|', labels.base), bases[0]] : []),
    mark('=', labels.theirs),
    sides[1],
    mark('>', labels.end),
  ],
  perforce: ({ sides, bases, labels }) => [
    spell('>', PERFORCE_SIZE, perforceLabel('ORIGINAL', labels.base)),
    bases[0],
    spell('=', PERFORCE_SIZE, perforceLabel('THEIRS', labels.theirs)),
    sides[1],
    spell('=', PERFORCE_SIZE, perforceLabel('YOURS', labels.ours)),
    sides[0],
    spell('<', PERFORCE_SIZE),
  ],
  darcs: ({ sides, bases }) => [
    DARCS_OPENER,
    bases[0],
    ...sides.flatMap((side, at) => [at === 0 ? DARCS_BASE_RULE : DARCS_SIDE_RULE, side]),
    DARCS_CLOSER,
  ],
  pijul: ({ sides, labels }, mark) => [
    ...sides.flatMap((side, at) => [
      mark(at === 0 ? '>' : '=', sideLabel(labels, at) || pijulNumber(labels.end)),
      side,
    ]),
    mark('<', labels.end),
  ],
};

export function isPrinted(dialect: string): dialect is PrintedDialect {
  return Object.hasOwn(PRINTERS, dialect);
}

/** The lines of a conflict, at exactly the draft's marker size: like the tools, this ignores look-alike content. */
export function printConflict(draft: Draft, style: PrintedDialect): string[] {
  const lines: string[] = [];
  let glued = '';
  for (const piece of PRINTERS[style](draft, (sign, label) => spell(sign, draft.markerSize, label)).flat()) {
    if (piece === GLUE) {
      glued = lines.pop() ?? '';
    } else {
      lines.push(glued + piece);
      glued = '';
    }
  }
  return lines;
}

export function sideLabel(labels: Labels, index: number): string {
  return (labels.sides ?? [labels.ours, labels.theirs])[index] ?? '';
}

export function baseLabel(labels: Labels, index: number): string {
  return (labels.bases ?? [labels.base])[index] ?? '';
}

function version(lines: string[], unterminated = false): Pieces {
  return unterminated && lines.length > 0 ? [lines, GLUE] : [lines];
}

function git({ sides, labels, unterminated }: Draft, mark: Mark, base: Pieces): Pieces {
  const [ours, theirs] = [0, 1].map((at) => version(sides[at], unterminated?.sides[at]));
  return [mark('<', labels.ours), ...ours, ...base, mark('='), ...theirs, mark('>', labels.theirs)];
}

/** As in Mercurial, the side that keeps more lines of the base becomes the diff, and ours on a tie. */
function mergediff({ sides, bases: [base = []], labels, unterminated }: Draft, mark: Mark): Pieces {
  const diffs = [lineDiff(base, sides[0]), lineDiff(base, sides[1])];
  const [oursKept, theirsKept] = diffs.map((diff) => diff.filter((line) => line[0] === ' ').length);
  const diffed = oursKept >= theirsKept ? 0 : 1;
  const sections = [0, 1].flatMap((at): Pieces => {
    const lacksEnd = unterminated?.sides[at];
    if (at !== diffed) return [mark('=', sideLabel(labels, at)), ...version(sides[at], lacksEnd)];
    return [
      mark('-', labels.base),
      mark('+', sideLabel(labels, at)),
      ...version(lacksEnd ? endingInSide(diffs[at]) : diffs[at], lacksEnd),
    ];
  });
  return [mark('<'), ...sections, mark('>')];
}

/** The same diff with the side's last line added at the very end, so that a glued marker applies to that side only. */
function endingInSide(diff: string[]): string[] {
  const last = diff.findLastIndex((line) => line[0] !== '-');
  if (last < 0) return diff;
  const line = diff[last].slice(1);
  return diff.slice(0, last).concat(diff[last][0] === ' ' ? [`-${line}`] : [], diff.slice(last + 1), `+${line}`);
}

function jujutsuDiff({ sides, bases, labels, snapshot = sides.length - 1 }: Draft, mark: Mark): Pieces {
  const sections = sides.flatMap((side, at): Pieces => {
    const to = sideLabel(labels, at);
    if (at === snapshot) return [mark('+', to), side];
    const base = at < snapshot ? at : at - 1;
    const from = baseLabel(labels, base);
    // Up to 0.36 one label names both.
    const header = from === to ? [mark('%', to)] : [mark('%', DIFF_FROM + from), mark('\\', DIFF_TO + to)];
    return [header, lineDiff(bases[base], side)];
  });
  return [mark('<', labels.start), ...sections, mark('>', labels.end)];
}
