import type { Versions } from './analysis';
import { diff } from './diff';
import { mergeRegions, within } from './regions';

const LINE_WITH_END = /[^\r\n]*(?:\r\n|\n|\r)|[^\r\n]+/g;
const END = /[\r\n]+$/;

const linesWithEnds = (text: string): string[] => text.match(LINE_WITH_END) ?? [];
const withoutEnd = (line: string): string => line.replace(END, '');

/** Markers do not count: some tools end them with LF in a file of CRLF, and they do not stay. */
export function hasMixedLineEnds(text: string): boolean {
  if (!text.includes('\r')) return false;
  return /\r(?!\n)/.test(text) || (text.includes('\r\n') && /(?:^|\n)(?![<=>|]{7})[^\r\n]*\n/.test(text));
}

/** An editor gives all lines of a file one kind of end. This gives those that merged cleanly their own ends back. */
export function restoreLineEnds(versions: Versions, text: string): string {
  if (!hasMixedLineEnds(versions.ours + versions.theirs)) return text;
  const [base, ours, theirs] = [versions.base, versions.ours, versions.theirs].map(linesWithEnds);
  const regions = mergeRegions(base, ours, theirs);
  const clean = regions.flatMap((region) => {
    if (region.kind === 'conflict') return [];
    return region.kind === 'theirs' ? within(theirs, region.theirs) : within(ours, region.ours);
  });
  const lines = linesWithEnds(text);
  const hunks = diff(clean.map(withoutEnd), lines.map(withoutEnd));
  let [from, to] = [0, 0];
  for (const hunk of [...hunks, { aStart: clean.length, aEnd: 0, bEnd: 0 }]) {
    for (; from < hunk.aStart; from++, to++) if (END.test(clean[from]) && END.test(lines[to])) lines[to] = clean[from];
    [from, to] = [hunk.aEnd, hunk.bEnd];
  }
  return lines.join('');
}
