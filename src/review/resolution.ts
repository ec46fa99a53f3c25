import { within } from '../merge/regions';
import type { Resolution } from '../merge/resolutions';
import { harmlessOf, judge } from '../slides/changes/judge';
import type { Surroundings } from '../slides/changes/layout';
import { novelLines } from '../slides/novel';
import type { DetailedFinding } from './finding';

/** The parser takes a lone one for text, but in a resolution that no side wrote it is what is left of the markers. */
const MARKER = /^(?:={7}$|(?:<{7,}|\|{7,}|>{7,})(?: |$))/;

/** What a slide with these lines would warn of. */
export function reviewResolution(
  { sections, range }: Resolution,
  result: readonly string[],
  surroundings: Surroundings,
): DetailedFinding[] {
  const lines = within(result, range);
  const conflict = { sides: [sections.ours, sections.theirs], bases: [], base: sections.base };
  const novel = novelLines(conflict, lines);
  const markers = novel.filter((index) => MARKER.test(lines[index]));
  if (markers.length > 0) {
    return markers.map((index) => {
      const start = range.start + index;
      return { kind: 'markers', startLine: start, lines: [lines[index]], range: { start, end: start + 1 } };
    });
  }
  const place = { range, conflict: sections };
  const judgements = judge(conflict, lines, surroundings);
  const findings = (['ours', 'theirs'] as const).flatMap((side, index): DetailedFinding[] => {
    const { verdict, lines: concerned } = judgements[index];
    if (verdict === 'kept') return [];
    return [
      { kind: 'dropped', side, harmless: harmlessOf(verdict), startLine: range.start, lines: concerned, ...place },
    ];
  });
  if (novel.length === 0) return findings;
  const written = novel.map((index) => lines[index]);
  return [...findings, { kind: 'novel', startLine: range.start + novel[0], lines: written, ...place }];
}
