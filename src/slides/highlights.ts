import type { Conflict } from '../markers/conflict';
import { sameLines } from '../markers/lines';
import { changedWords } from '../merge/words';
import { sectionLines, type SectionName } from './content';
import type { LineOrigin, Shown } from './shown';

/** Words within one line, counted from the first line of the section or slide. */
export interface Highlight {
  line: number;
  start: number;
  end: number;
}

/** What lines of this origin are compared with: the base, or with no base the other side. */
function reference(conflict: Conflict, origin: LineOrigin): string[] {
  return conflict.base ?? (origin === 'ours' ? conflict.theirs : conflict.ours);
}

/** By a section's lines. Every keystroke draws the conflicts in view again, and changes at most one of them. */
const compared = new WeakMap<string[], { from: string[]; highlights: Highlight[] }>();

export function sectionHighlights(conflict: Conflict, name: SectionName): Highlight[] {
  const [from, lines] = [reference(conflict, name), sectionLines(conflict, name)];
  // Against nothing every word is new, and marking them all would say nothing.
  if (name === 'base' || from.length === 0 || !lines) return [];
  const known = compared.get(lines);
  const highlights = known?.from === from ? known.highlights : changedWords(from, lines);
  compared.set(lines, { from, highlights });
  return highlights;
}

/** The slide as whole sections one after another, if that is what it is. */
function wholeSections(conflict: Conflict, { lines, origins }: Shown): { name: SectionName; at: number }[] | undefined {
  const found: { name: SectionName; at: number }[] = [];
  for (let at = 0; at < lines.length;) {
    const name = origins[at];
    if (name === 'both' || name === 'merged') return undefined;
    const section = sectionLines(conflict, name);
    if (!section?.length || !sameLines(section, lines.slice(at, at + section.length))) return undefined;
    found.push({ name, at });
    at += section.length;
  }
  return found;
}

export function slideHighlights(conflict: Conflict, shown: Shown): Highlight[] {
  const sections = wholeSections(conflict, shown);
  if (sections) {
    return sections.flatMap(({ name, at }) =>
      sectionHighlights(conflict, name).map((highlight) => ({ ...highlight, line: highlight.line + at })),
    );
  }
  const references = new Set(shown.origins.map((origin) => reference(conflict, origin)));
  return [...references]
    .filter((from) => from.length > 0)
    .flatMap((from) =>
      changedWords(from, shown.lines).filter(({ line }) => reference(conflict, shown.origins[line]) === from),
    );
}
