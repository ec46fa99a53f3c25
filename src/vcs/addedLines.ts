import { hasWords } from '../merge/words';
import { readWorkingFile } from './disk';
import type { Paths } from './paths';
import type { Place } from './repository';

/** The share of the lines that a file must have gained to count as the place they moved to. */
export const MOVED_LINES_SHARE = 0.5;
/** Lower, because a whole file that moved with few changes is seen as a rename and does not conflict. */
export const MOVED_FILE_SHARE = 0.25;
const MAX_PLACES = 5;

/** The lines that say enough to be recognised elsewhere, without their indentation. */
export function distinctiveLines(lines: string[]): Set<string> {
  return new Set(lines.map((line) => line.trim()).filter((line) => hasWords(line) && line.length > 3));
}

/** Searches a diff in git's format, made with no context, for other files that gained the lines. Best first. */
export async function placesOf(
  paths: Paths,
  diff: string,
  search: { wanted: Set<string>; share: number; except: string[] },
): Promise<Place[]> {
  const { wanted, share, except } = search;
  const matches = diff.split(/^diff --git /m).flatMap((patch) => {
    const name = nameIn(patch);
    if (name === undefined || except.includes(name)) return [];
    const runs = addedRuns(patch).map((run) => run.filter(({ text }) => wanted.has(text)));
    const count = new Set(runs.flat().map(({ text }) => text)).size;
    if (count === 0 || count < share * wanted.size) return [];
    const [first] = runs.reduce((longest, run) => (run.length > longest.length ? run : longest));
    return { path: paths.pathOf(name), count, ...first };
  });
  const best = matches.sort((a, b) => b.count - a.count).slice(0, MAX_PLACES);
  const places = best.map(async ({ path, text, line }) => {
    // The merge may have shifted the line.
    const lines = (await readWorkingFile(path))?.toString().split('\n');
    if (!lines) return [];
    const found = lines.flatMap((candidate, index) => (candidate.trim() === text ? index : []));
    return { path, line: found.sort((a, b) => Math.abs(a - line) - Math.abs(b - line)).at(0) ?? line };
  });
  return (await Promise.all(places)).flat();
}

/** Each hunk's added lines. */
function addedRuns(patch: string): { text: string; line: number }[][] {
  return patch
    .split('\n@@ ')
    .slice(1)
    .map((hunk) => {
      const [header, ...lines] = hunk.split('\n');
      const start = Number(/\+(\d+)/.exec(header)?.[1]) - 1;
      const added = lines.filter((line) => line.startsWith('+'));
      return added.map((line, index) => ({ text: line.slice(1).trim(), line: start + index }));
    });
}

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Git writes an unusual name as a C string, and puts a tab after one with a space. */
function nameIn(patch: string): string | undefined {
  const [, quoted, plain] = /\n\+\+\+ (?:"b\/(.+)"|b\/([^\t\n]+))/.exec(patch) ?? [];
  if (!quoted) return plain;
  const bytes = Buffer.from(quoted)
    .toString('latin1')
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
  return Buffer.from(bytes, 'latin1').toString();
}
