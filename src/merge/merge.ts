import { readTexts, writeText } from './format';
import { checkArguments, type MergeOptions } from './options';
import { outlineMerge, piecesOf } from './outline';
import { printer } from './printer';
import { type Sections, type MergedPiece, splitAtSharedLines, trimSharedLines } from './sharedLines';

export type { MergeOptions };

/** Merges the changes from `base` to `ours` with those to `theirs`. Throws a `TypeError` that names a bad argument. */
export function merge(
  base: string,
  ours: string,
  theirs: string,
  options: MergeOptions = {},
): { text: string; conflicts: number } {
  checkArguments({ base, ours, theirs }, options);
  const { texts, format } = readTexts(base, ours, theirs);
  const outline = outlineMerge({ base: texts[0].lines, ours: texts[1].lines, theirs: texts[2].lines });
  const pieces = piecesOf(outline).flatMap((piece) => (Array.isArray(piece) ? [piece] : narrow(piece, options)));

  const { favor } = options;
  const endsInConflict = outline.conflicts.length > 0 && outline.stretches.at(-1)?.range.start === outline.lines.length;
  if (favor && endsInConflict) {
    format.finalLineEnd = texts[favor === 'ours' ? 1 : 2].finalLineEnd ?? format.finalLineEnd;
  }
  const conflicts = pieces.filter((piece): piece is Sections => !Array.isArray(piece));
  const write = favor ? favoring(favor) : printer(conflicts, options);
  const runs = pieces.map((piece) => (Array.isArray(piece) ? piece : write(piece)));
  return { text: writeText(runs, format), conflicts: favor ? 0 : conflicts.length };
}

function narrow(sections: Sections, { style, minimal }: MergeOptions): MergedPiece[] {
  if (minimal) return splitAtSharedLines(sections);
  return style === 'zdiff3' ? trimSharedLines(sections) : [sections];
}

function favoring(favor: NonNullable<MergeOptions['favor']>): (sections: Sections) => string[] {
  return (sections) => (favor === 'union' ? sections.ours.concat(sections.theirs) : sections[favor]);
}
