import type { Conflict } from '../markers/conflict';
import { BOM, withoutBom } from '../markers/lines';
import { reversed, reversedWithoutBase, withoutBase } from '../markers/rewrite';
import { parseContent, sectionLines, sideIndex, sideName, type MarkerForm, type SectionName } from './content';
import type { Slide } from './slide';

/** Where a line came from: one section, several sides alike, or a merge within the line. */
export type LineOrigin = SectionName | 'both' | 'merged';

/** What stands in a conflict's place. */
export interface Shown {
  /** The conflict as it was found, the conflict with other markers, or a resolution. */
  kind: 'found' | 'markers' | 'slide';
  label: string;
  lines: string[];
  /** One for each line of a resolution. */
  origins: LineOrigin[];
}

export function asFound(conflict: Conflict): Shown {
  return { kind: 'found', label: 'unresolved', lines: conflict.found, origins: [] };
}

export function asMarkers(label: string, lines: string[]): Shown {
  return { kind: 'markers', label, lines, origins: [] };
}

/** Undefined where the conflict has no such form. */
export function inForm(conflict: Conflict, form: MarkerForm): Shown | undefined {
  if (form === 'forward') return asFound(conflict);
  const rewrite = { reverse: reversed, 'forward-nobase': withoutBase, 'reverse-nobase': reversedWithoutBase }[form];
  const lines = rewrite(conflict);
  return lines && asMarkers(form, lines);
}

/** Each section of a conflict on a file's first line starts with the byte-order mark; a resolution has it only once. */
function resolution(conflict: Conflict, label: string, lines: string[], origins: LineOrigin[]): Shown {
  const marked = conflict.startLine === 0 && lines.some((line) => line.startsWith(BOM));
  const once = (line: string, index: number): string => (index === 0 ? BOM : '') + withoutBom(line);
  return { kind: 'slide', label, lines: marked ? lines.map(once) : lines, origins };
}

/** The sections one after another, below `start` if that is a resolution. */
export function fromSections(conflict: Conflict, sections: SectionName[], start?: Shown): Shown {
  const kept = start?.kind === 'slide' && start.label !== 'none' ? [start] : [];
  const added = sections.map((name) => {
    const lines = sectionLines(conflict, name) ?? [];
    return { label: name, lines, origins: lines.map(() => name) };
  });
  const parts = [...kept, ...added];
  return resolution(
    conflict,
    parts.map((part) => part.label).join(' + ') || 'none',
    parts.flatMap((part) => part.lines),
    parts.flatMap((part): LineOrigin[] => part.origins),
  );
}

/** Any lines as a slide. Each line's origin is the section that has it. */
export function fromLines(conflict: Conflict, label: string, lines: string[]): Shown {
  const known = new Map<string, LineOrigin>(conflict.base?.map((line) => [line, 'base']));
  conflict.sides.forEach((side, index) => {
    for (const line of new Set(side)) {
      known.set(line, (known.get(line) ?? 'base') === 'base' ? sideName(index) : 'both');
    }
  });
  const origins = lines.map((line) => known.get(line) ?? 'merged');
  return resolution(conflict, label, lines, origins);
}

export function fromSlide(conflict: Conflict, slide: Slide): Shown {
  const content = slide.names.map(parseContent).find((parsed) => parsed?.kind === 'sections');
  if (!content) return fromLines(conflict, slide.label, slide.lines);
  return resolution(conflict, slide.label, slide.lines, fromSections(conflict, content.sections).origins);
}

export interface PickedLine {
  section: SectionName;
  index: number;
}

/** Single lines in the order they were picked, except that lines of one section keep their order. */
export function fromPicks(conflict: Conflict, picks: PickedLine[]): Shown {
  const ordered: PickedLine[] = [];
  for (const pick of picks) {
    const later = ordered.findIndex((other) => other.section === pick.section && other.index > pick.index);
    ordered.splice(later < 0 ? ordered.length : later, 0, pick);
  }
  const lines = ordered.map((pick) => sectionLines(conflict, pick.section)?.[pick.index] ?? '');
  const origins = ordered.map((pick) => pick.section);
  return resolution(conflict, 'picked lines', lines, origins);
}

/** Whether the version that gives the last line ends without a line end; undefined where the versions do not say. */
function isUnterminated({ unterminated }: Conflict, last: LineOrigin | undefined): boolean | undefined {
  if (!unterminated || !last) return undefined;
  const { sides, bases } = unterminated;
  if (last === 'both' || last === 'merged') return sides[0] === bases.at(0) ? sides[1] : sides[0];
  const index = sideIndex(last);
  return index === undefined ? bases.at(0) : sides[index];
}

/** What follows a conflict: more lines, only the file's final line end, or nothing. */
export type Ending = 'more' | 'line-end' | 'nothing';

/** The text that replaces a conflict's lines and the line end after them, with LF line ends. */
export function textOf(conflict: Conflict, shown: Shown, ending: Ending): string {
  if (shown.lines.length === 0) return '';
  const bare = ending !== 'more' && (isUnterminated(conflict, shown.origins.at(-1)) ?? ending === 'nothing');
  return shown.lines.join('\n') + (bare ? '' : '\n');
}
