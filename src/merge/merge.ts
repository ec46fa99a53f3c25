import { readTexts, writeText } from './format';
import { checkArguments, type MergeOptions } from './options';
import { printer } from './printer';
import { mergeRegions, within } from './regions';
import { type Sections, type Piece, splitAtSharedLines, trimSharedLines } from './sharedLines';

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
  const [baseLines, ourLines, theirLines] = texts.map((text) => text.lines);
  const regions = mergeRegions(baseLines, ourLines, theirLines);
  const pieces = regions.flatMap((region): Piece[] => {
    if (region.kind === 'theirs') return [within(theirLines, region.theirs)];
    const ours = within(ourLines, region.ours);
    if (region.kind !== 'conflict') return [ours];
    return narrow({ ours, base: within(baseLines, region.base), theirs: within(theirLines, region.theirs) }, options);
  });

  const { favor } = options;
  if (favor && regions.at(-1)?.kind === 'conflict') {
    format.finalLineEnd = texts[favor === 'ours' ? 1 : 2].finalLineEnd ?? format.finalLineEnd;
  }
  const conflicts = pieces.filter((piece): piece is Sections => !Array.isArray(piece));
  const write = favor ? favoring(favor) : printer(conflicts, options);
  const runs = pieces.map((piece) => (Array.isArray(piece) ? piece : write(piece)));
  return { text: writeText(runs, format), conflicts: favor ? 0 : conflicts.length };
}

function narrow(sections: Sections, { style, minimal }: MergeOptions): Piece[] {
  if (minimal) return splitAtSharedLines(sections);
  return style === 'zdiff3' ? trimSharedLines(sections) : [sections];
}

function favoring(favor: NonNullable<MergeOptions['favor']>): (sections: Sections) => string[] {
  return (sections) => (favor === 'union' ? sections.ours.concat(sections.theirs) : sections[favor]);
}
