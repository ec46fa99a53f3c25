import type { Conflict, Section } from './conflict';
import { splitLines } from './lines';
import type { Problem } from './problem';

export interface ParseOptions {
  markerSize?: number;
}

export function mayHoldMarkers(text: string): boolean {
  return text.includes('<<<<');
}

export function scan(text: string, options: ParseOptions = {}): { conflicts: Conflict[]; problems: Problem[] } {
  const lines = splitLines(text);
  const conflicts: Conflict[] = [];
  let marks: number[] = [];
  let size = 0;
  lines.forEach((line, at) => {
    const run = /^(<+|\|+|=+|>+)(?: |$)/.exec(line)?.[1];
    if (!run || (options.markerSize ? run.length !== options.markerSize : run.length < 7)) return;
    if (marks.length === 0 && run[0] === '<') size = run.length;
    else if (marks.length === 0 || run.length !== size) return;
    marks.push(at);
    if (run[0] !== '>') return;
    const sections = marks.slice(1).map((end, i): Section => {
      const role = i === 1 && marks.length === 4 ? 'base' : 'side';
      return { role, index: i > 0 && role === 'side' ? 1 : 0, header: marks[i], start: marks[i] + 1, end };
    });
    const of = (role: string): string[][] =>
      sections.filter((s) => s.role === role).map((s) => lines.slice(s.start, s.end));
    const [sides, bases] = [of('side'), of('base')];
    const label = (index: number): string => lines[index].slice(size + 1);
    const labels = { ours: label(marks[0]), ...(bases.length ? { base: label(marks[1]) } : {}), theirs: label(at) };
    if (sides.length === 2)
      conflicts.push({
        startLine: marks[0],
        endLine: at,
        dialect: bases.length ? 'diff3' : 'merge',
        ours: sides[0],
        theirs: sides[1],
        base: bases[0] ?? null,
        sides,
        bases,
        labels,
        ambiguous: false,
        markerSize: size,
        markerLines: marks,
        sections,
        found: lines.slice(marks[0], at + 1),
      });
    marks = [];
  });
  return { conflicts, problems: [] };
}

export function parse(text: string, options?: ParseOptions): Conflict[] {
  return scan(text, options).conflicts;
}
