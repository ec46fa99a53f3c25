import type { Conflict } from '../markers/conflict';

export type SectionName = 'ours' | 'theirs' | 'base' | `side${number}`;

export const MARKER_FORMS = ['forward', 'reverse', 'forward-nobase', 'reverse-nobase'] as const;
export type MarkerForm = (typeof MARKER_FORMS)[number];

/** What the user asks to have in a conflict's place. `none` is no sections. */
export type Content =
  { kind: 'sections'; sections: SectionName[] } | { kind: 'markers'; form: MarkerForm } | { kind: 'suggested' };

export function sideName(index: number): SectionName {
  return index === 0 ? 'ours' : index === 1 ? 'theirs' : `side${index + 1}`;
}

/** The position of a side in `sides`; undefined for the base. */
export function sideIndex(name: SectionName): number | undefined {
  if (name === 'base') return undefined;
  return name === 'ours' ? 0 : name === 'theirs' ? 1 : Number(name.slice('side'.length)) - 1;
}

export function sectionLines(conflict: Conflict, name: SectionName): string[] | undefined {
  const index = sideIndex(name);
  return index === undefined ? (conflict.base ?? undefined) : conflict.sides.at(index);
}

/** The sections that a conflict has, sides first. */
export function sectionNames(conflict: Conflict): SectionName[] {
  const sides = conflict.sides.map((_, index) => sideName(index));
  return conflict.base ? [...sides, 'base'] : sides;
}

function parseSection(word: string): SectionName | undefined {
  if (word === 'ours' || word === 'local') return 'ours';
  if (word === 'theirs' || word === 'other') return 'theirs';
  if (word === 'base') return 'base';
  return /^side[1-9]$/.test(word) ? sideName(Number(word.at(-1)) - 1) : undefined;
}

/** Undefined if `text` is no content. */
export function parseContent(text: string): Content | undefined {
  const trimmed = text.trim();
  if (trimmed === 'none') return { kind: 'sections', sections: [] };
  if (trimmed === 'suggested') return { kind: 'suggested' };
  const form = MARKER_FORMS.find((name) => name === trimmed);
  if (form) return { kind: 'markers', form };
  const sections = trimmed.split(/\s+/).map(parseSection);
  return sections.every((name) => name !== undefined) ? { kind: 'sections', sections } : undefined;
}

/** Whether the content depends on the base, which the markers may lack and the repository may have. */
export function needsBase(content: Content): boolean {
  return content.kind === 'suggested' || (content.kind === 'sections' && content.sections.includes('base'));
}
