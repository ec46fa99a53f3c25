import type { LineRange } from '../markers/lines';
import type { Commit } from './repository';

/** The most commits given for one side of a conflict. */
export const MAX_COMMITS = 20;
/** The most merge commits offered for review. */
export const MAX_MERGES = 50;
/** The most commits whose patches are searched. */
export const MAX_PATCHES = 200;
/** Among repeated lines a diff may put a deletion this far from where the merge put it. */
const DRIFT = 3;

interface Hunk {
  before: LineRange;
  after: LineRange;
}

interface Patch {
  commit: Commit;
  hunks: Hunk[];
}

/** The heading that `readLog` expects for each commit, from a tool's placeholders. No line of a patch starts so. */
export function logHeading(id: string, author: string, seconds: string, subject: string): string {
  return `\x1e${[id, author, seconds, subject].join('\x1f')}`;
}

/** Reads commits, each a `logHeading` and perhaps a patch. */
export function readLog(log: string): Patch[] {
  return `\n${log}`
    .split('\n\x1e')
    .slice(1)
    .map((entry) => {
      const [id, author, seconds, subject] = entry.split('\n', 1)[0].split('\x1f');
      return { commit: { id, author, date: new Date(parseInt(seconds) * 1000), subject }, hunks: readHunks(entry) };
    });
}

export function readCommits(log: string): Commit[] {
  return readLog(log).map(({ commit }) => commit);
}

/** Reads the hunks of one file's unified diff, made with no context. */
export function readHunks(patch: string): Hunk[] {
  const range = (first: string, count = '1'): LineRange => {
    // An empty range is numbered by the line before it.
    const start = count === '0' ? Number(first) : Number(first) - 1;
    return { start, end: start + Number(count) };
  };
  return Array.from(patch.matchAll(/\n@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/g), (match) => ({
    before: range(match[1], match[2]),
    after: range(match[3], match[4]),
  }));
}

/** Follows lines back through an unbranched history, newest first, and gives the commits that touched them. */
export function traceLines(patches: Patch[], lines: LineRange): Commit[] {
  const exact = trace(patches, lines, 0);
  return exact.length > 0 || length(lines) > 0 ? exact : trace(patches, lines, DRIFT);
}

function trace(patches: Patch[], lines: LineRange, drift: number): Commit[] {
  const commits: Commit[] = [];
  for (const { commit, hunks } of patches) {
    const touching = hunks.filter((hunk) => touches(hunk, lines, drift));
    if (touching.length > 0) commits.push(commit);
    lines = linesBefore(lines, hunks, touching);
  }
  return commits.slice(0, MAX_COMMITS);
}

function touches({ before, after }: Hunk, lines: LineRange, drift: number): boolean {
  if (length(lines) > 0) return after.start < lines.end && lines.start < after.end;
  return length(after) < length(before) && after.start - drift <= lines.start && lines.start <= after.end + drift;
}

/** Where lines stood before a change, grown to take in all that the touching hunks replaced. */
function linesBefore(lines: LineRange, hunks: Hunk[], touching: Hunk[]): LineRange {
  const shift = (hunk?: Hunk): number => (hunk ? hunk.before.end - hunk.after.end : 0);
  const first = touching.at(0);
  const last = touching.at(-1);
  if (!first || !last) {
    const by = shift(hunks.findLast(({ after }) => after.end <= lines.start));
    return { start: lines.start + by, end: lines.end + by };
  }
  return {
    start: first.before.start - Math.max(first.after.start - lines.start, 0),
    end: last.before.end + Math.max(lines.end - last.after.end, 0),
  };
}

function length(range: LineRange): number {
  return range.end - range.start;
}
