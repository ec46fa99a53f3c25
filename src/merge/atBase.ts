import type { Side } from '../markers/conflict';
import { sameLines, type LineRange } from '../markers/lines';
import type { Versions } from './analysis';
import { diff } from './diff';
import { outlineVersions, withoutChanges } from './outline';
import type { Sections } from './sharedLines';
import { plainLines, FileVersion } from './version';

export interface ConflictAtBase {
  sections: Sections;
  /** Where its base stands in the file. */
  range: LineRange;
}

/** Fewer new lines than this could also have merged cleanly in another place. */
const FEWEST_TELLING_LINES = 3;

/** How far a change could slide each way among repeated lines, and be the same change. */
function slack(lines: readonly string[], start: number, end: number): { up: number; down: number } {
  let [up, down] = [0, 0];
  if (start === end) return { up, down };
  while (start - up > 0 && lines[start - up - 1] === lines[end - up - 1]) up++;
  while (end + down < lines.length && lines[start + down] === lines[end + down]) down++;
  return { up, down };
}

/** The conflicts of a merge for which a file has the base, as if neither side had changed it. */
export function conflictsAtBase(versions: Versions, text: string): ConflictAtBase[] {
  const [base, file] = [versions.base, text].map((it) => new FileVersion(it));
  const changes = diff(base.lines, file.lines).map(({ aStart, aEnd, bStart, bEnd }) => {
    const [removed, added] = [slack(base.lines, aStart, aEnd), slack(file.lines, bStart, bEnd)];
    const [up, down] = [Math.max(removed.up, added.up), Math.max(removed.down, added.down)];
    return { start: aStart - up, end: aEnd + down, growth: bEnd - aEnd };
  });
  // Among blocks that look alike, a diff can place one that a side added far from its conflict.
  const hasNewLines = (side: string[]): boolean => {
    const added = side.filter((line) => base.placesOf(line).length === 0);
    return added.length >= FEWEST_TELLING_LINES && added.every((line) => file.placesOf(line).length > 0);
  };
  const outline = outlineVersions(versions, { ignoreLineEnds: true });
  const found: ConflictAtBase[] = [];
  let [next, end] = [0, 0];
  for (const [index, sections] of outline.conflicts.entries()) {
    const above = outline.stretches[index];
    const start = end + withoutChanges(outline, above, above.changes).length;
    end = start + sections.base.length;
    while (next < changes.length && changes[next].end < start) next++;
    if (next < changes.length && changes[next].start <= end) continue;
    // A side that changed only the file's final line end has the base's lines.
    if (sameLines(sections.base, sections.ours) || sameLines(sections.base, sections.theirs)) continue;
    if (hasNewLines(sections.ours) || hasNewLines(sections.theirs)) continue;
    const growth = changes[next - 1]?.growth ?? 0;
    found.push({ sections, range: { start: start + growth, end: end + growth } });
  }
  return found;
}

/** Whether a conflict of the working file is this one. Tools trim conflicts, split them, and join close ones. */
export function isSameConflict(written: Pick<Sections, Side>, { sections }: ConflictAtBase): boolean {
  const holds = (whole: string[], part: string[]): boolean =>
    part.length === 0 || `\n${whole.join('\n')}\n`.includes(`\n${plainLines(part).join('\n')}\n`);
  const covers = (a: Pick<Sections, Side>, b: Pick<Sections, Side>): boolean =>
    holds(a.ours, b.ours) && holds(a.theirs, b.theirs);
  return covers(sections, written) || covers(written, sections);
}
