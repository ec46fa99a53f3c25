import type { Conflict } from '../markers/conflict';
import { within } from '../merge/regions';
import type { Resolution } from '../merge/resolutions';
import type { Sections } from '../merge/sharedLines';
import { droppedSides } from '../slides/drops';
import { novelLines } from '../slides/novel';
import { linesBeyond } from './linesBeyond';
import type { DetailedFinding } from './finding';

/** The parser takes a lone one for text, but in a resolution that no side wrote it is what is left of the markers. */
const MARKER = /^(?:={7}$|(?:<{7,}|\|{7,}|>{7,})(?: |$))/;

/** What a slide with these lines would warn of. */
export function reviewResolution({ sections, range }: Resolution, result: readonly string[]): DetailedFinding[] {
  const lines = within(result, range);
  const conflict = asConflict(sections);
  const novel = novelLines(conflict, lines);
  const markers = novel.filter((index) => MARKER.test(lines[index]));
  if (markers.length > 0) {
    return markers.map((index) => {
      const start = range.start + index;
      return { kind: 'markers', startLine: start, lines: [lines[index]], range: { start, end: start + 1 } };
    });
  }
  const place = { range, conflict: sections };
  const findings = droppedSides(conflict, lines).map((side): DetailedFinding => {
    const [own, base] = [sections[side], sections.base];
    const missing = linesBeyond(linesBeyond(own, base), lines);
    const undeleted = linesBeyond(base, own).filter(hasLine(lines));
    const concerned = [missing, undeleted, own].find((some) => some.length > 0) ?? base;
    return { kind: 'dropped', side, startLine: range.start, lines: concerned, ...place };
  });
  if (novel.length === 0) return findings;
  const written = novel.map((index) => lines[index]);
  return [...findings, { kind: 'novel', startLine: range.start + novel[0], lines: written, ...place }];
}

function hasLine(lines: string[]): (line: string) => boolean {
  const known = new Set(lines);
  return (line) => known.has(line);
}

/** A conflict that stands in no text. */
function asConflict({ ours, base, theirs }: Sections): Conflict {
  const nowhere = { startLine: 0, endLine: 0, markerSize: 0, markerLines: [], sections: [], found: [], labels: {} };
  return { ...nowhere, dialect: 'diff3', ambiguous: false, ours, base, theirs, sides: [ours, theirs], bases: [base] };
}
