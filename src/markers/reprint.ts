import type { Conflict } from './conflict';
import { notedLineEnds } from './dialects/jujutsu';
import { sameLines } from './lines';
import { leadingRun, readMarker, spell, USUAL_SIZE } from './marker';
import { scan } from './parse';
import { baseLabel, printConflict, sideLabel, type Draft, type PrintedDialect } from './print';

const FIXED_WIDTH = ['perforce', 'darcs', 'pijul'];

/** Prints a changed `original` so that it reads back in one way only, with wider markers if that is what it takes. */
export function reprint(original: Conflict, changed: Draft, dialect: PrintedDialect): string[] {
  const draft = { ...changed, bases: dialect === 'merge' ? [] : changed.bases };
  if (FIXED_WIDTH.includes(dialect)) {
    const lines = printConflict(draft, dialect);
    if (readsBack(lines, draft)) return lines;
    // These markers cannot be widened, so sides that hold look-alikes move to a dialect whose markers can.
    const { sides, bases } = draft;
    if (sides.length === 2) return reprint(original, draft, bases.length > 0 ? 'diff3' : 'merge');
    return reprint(original, { ...draft, bases: sides.slice(1).map(() => bases[0] ?? []) }, 'jj-snapshot');
  }
  const proposal = saplingProposal(original, draft.proposal);
  const print = (markerSize: number): string[] => printConflict(withLineEnds({ ...draft, markerSize }), dialect);
  const size = FIXED_WIDTH.includes(original.dialect) ? USUAL_SIZE : original.markerSize;
  // One wider comes first because it still counts where the repository sets a marker size.
  for (const markerSize of [size, size + 1]) {
    const lines = print(markerSize);
    if (readsBack(lines, { ...draft, markerSize })) return lines.concat(proposal);
  }
  const longestRun = [draft.sides, draft.bases].flat(2).reduce((most, line) => Math.max(most, leadingRun(line)), size);
  // A diff's prefix can lengthen a run by one.
  return print(longestRun + 2).concat(proposal);
}

function saplingProposal({ found, startLine, endLine, sections }: Conflict, proposal: string[] | undefined): string[] {
  const section = sections.find(({ header }) => header > endLine);
  const opener = section && found[section.header - startLine];
  const marker = opener === undefined ? undefined : readMarker(opener, 0);
  return opener && marker && proposal ? [opener, ...proposal, spell('>', marker.size)] : [];
}

/** Records a missing final line end: as Jujutsu's labels do, or else by a 7-wide marker joined to the last line. */
function withLineEnds(draft: Draft): Draft {
  const { sides, bases, labels, unterminated, markerSize } = draft;
  const noted = notedLineEnds(
    sides.map((_, at) => sideLabel(labels, at)),
    bases.map((_, at) => baseLabel(labels, at)),
  );
  if (!noted) return markerSize === USUAL_SIZE ? draft : { ...draft, unterminated: undefined };
  const pad = (versions: string[][], lackEnd: boolean[]): string[][] =>
    versions.map((lines, at) => (unterminated?.padded && !lackEnd[at] ? [...lines, ''] : lines));
  return { ...draft, sides: pad(sides, noted.sides), bases: pad(bases, noted.bases), unterminated: undefined };
}

function readsBack(lines: string[], { sides, bases, markerSize, unterminated }: Draft): boolean {
  // A block is read differently at the end of a file, and only an unterminated one is known to stand there.
  const endings = unterminated ? [unterminated.padded ? '' : '\n'] : ['\n', '\n\n'];
  const same = (a: string[][], b: string[][]): boolean =>
    a.length === b.length && a.every((x, at) => sameLines(x, b[at]));
  return endings.every((ending) => {
    const [read] = scan(lines.join('\n') + ending, { markerSize }).conflicts;
    return read?.found.length === lines.length && !read.ambiguous && same(read.sides, sides) && same(read.bases, bases);
  });
}
