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

/** One file's change, from one parent to a commit. */
export interface Patch {
  commit: Commit;
  hunks: Hunk[];
  /** Hashes of the file's content, empty where there is no file. An unbranched history needs none. */
  from?: string;
  to?: string;
  isMerge?: boolean;
}

/** The heading that is expected for each commit, from a tool's placeholders. No line of a patch starts so. */
export function logHeading(id: string, author: string, seconds: string, subject: string, parents = ''): string {
  return `\x1e${[id, parents, author, seconds, subject].join('\x1f')}`;
}

/** Reads commits, each a `logHeading` and then patches in git's format. */
export function readPatches(log: string): Patch[] {
  return entriesOf(log).flatMap(({ text, ...heading }) =>
    text.split('\ndiff --git ').flatMap((patch) => {
      const change = readChange(patch);
      return change.hunks.length > 0 ? { ...heading, ...change } : [];
    }),
  );
}

export function readCommits(log: string): Commit[] {
  return entriesOf(log).map(({ commit }) => commit);
}

function entriesOf(log: string): { commit: Commit; isMerge: boolean; text: string }[] {
  return `\n${log}`
    .split('\n\x1e')
    .slice(1)
    .map((text) => {
      const [id, parents, author, seconds, subject] = text.split('\n', 1)[0].split('\x1f');
      const commit = { id, author, date: new Date(parseInt(seconds) * 1000), subject };
      return { commit, isMerge: parents.includes(' '), text };
    });
}

export function readChange(patch: string): Pick<Patch, 'hunks' | 'from' | 'to'> {
  const hashes = /\nindex (\w+)\.\.(\w+)/.exec(patch)?.slice(1) ?? [];
  const [from, to] = hashes.map((hash) => (/[^0]/.test(hash) ? hash : ''));
  return { hunks: readHunks(patch), from, to };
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

/**
 * Follows lines back through a file's history, children before parents, and gives the commits that touched them. A
 * merge only passes the lines on to its parents. `start` is the hash of the content that the lines are in.
 */
export function traceLines(patches: Patch[], lines: LineRange, start = patches.at(0)?.to): Commit[] {
  const trace = (drift: number): Commit[] => {
    const linesIn = new Map([[start, lines]]);
    const commits: Commit[] = [];
    for (const { commit, hunks, from, to, isMerge } of patches) {
      const range = linesIn.get(to);
      if (!range) continue;
      const touching = hunks.filter((hunk) => touches(hunk, range, drift));
      if (touching.length > 0 && !isMerge) commits.push(commit);
      if (from !== '') linesIn.set(from, linesBefore(range, hunks, touching));
    }
    return commits.slice(0, MAX_COMMITS);
  };
  const exact = trace(0);
  return exact.length > 0 || length(lines) > 0 ? exact : trace(DRIFT);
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
