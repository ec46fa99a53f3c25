import { existsSync, readFileSync } from 'node:fs';
import { splitLines } from '../../../src/markers/lines';
import { parse } from '../../../src/markers/parse';
import type { Versions } from '../../../src/merge/analysis';
import { mergeRegions } from '../../../src/merge/regions';
import { mergeFile } from './git';
import { locateResolutions, replaceConflicts, UNKNOWN } from './locate';
import { mergedFiles } from './merges';

/** A conflicted file, and the committed resolution of those conflicts for which it is known, by index. */
export interface Marked {
  text: string;
  resolutions: Map<number, string[]>;
}

/** One conflicted file of one merge. */
export interface Case {
  repository: string;
  merge: string;
  path: string;
  versions: Versions;
  diff3: Marked;
  twoWay: Marked;
}

/** A line of a .jsonl file of cases. */
interface Listed extends Versions {
  repo: string;
  merge: string;
  path: string;
  diff3: string;
  twoWay: string;
  conflicts: { index: number; resolution: string[] }[];
}

function locate(text: string, committed: string[]): Marked {
  return { text, resolutions: locateResolutions(text, parse(text), committed) };
}

function mergesCleanly({ base, ours, theirs }: Versions): boolean {
  return mergeRegions(splitLines(base), splitLines(ours), splitLines(theirs)).every(({ kind }) => kind !== 'conflict');
}

function replay(clone: string): Case[] {
  const cases: Case[] = [];
  // A long-lived branch meets the same conflict in merge after merge.
  const seen = new Set<string>();
  for (const { merge, path, committed, ...versions } of mergedFiles(clone)) {
    // Most files merge cleanly, and starting git for each would take most of the time.
    if (mergesCleanly(versions)) continue;
    const text = mergeFile(versions, 'diff3');
    const conflicts = parse(text);
    const key = JSON.stringify(conflicts.map(({ found }) => found));
    if (conflicts.length === 0 || seen.has(key)) continue;
    const lines = splitLines(committed);
    const diff3 = locate(text, lines);
    if (diff3.resolutions.size === 0) continue;
    seen.add(key);
    const twoWay = locate(mergeFile(versions, 'no-diff3'), lines);
    cases.push({ repository: clone, merge, path, versions, diff3, twoWay });
  }
  return cases;
}

function readListed(line: string): Case {
  const { repo, merge, path, base, ours, theirs, diff3, twoWay, conflicts } = JSON.parse(line) as Listed;
  if ([repo, merge, path, base, ours, theirs, diff3, twoWay].some((field) => typeof field !== 'string')) {
    throw new Error('repo, merge, path, base, ours, theirs, diff3 and twoWay must all be strings');
  }
  const resolutions = new Map(conflicts.map(({ index, resolution }) => [index, resolution]));
  const committed = replaceConflicts(diff3, parse(diff3), (index) => resolutions.get(index) ?? [UNKNOWN]);
  const marked = { diff3: { text: diff3, resolutions }, twoWay: locate(twoWay, committed) };
  return { repository: repo, merge, path, versions: { base, ours, theirs }, ...marked };
}

function readList(file: string): Case[] {
  return splitLines(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')).flatMap((line, at) => {
    try {
      return line.trim() ? [readListed(line)] : [];
    } catch (error) {
      throw new Error(`${file}, line ${at + 1}, is not a case: ${(error as Error).message}`, { cause: error });
    }
  });
}

/** The cases of git clones, bare or not, and of .jsonl files. */
export function loadCases(sources: string[], report?: (progress: string) => void): Case[] {
  const missing = sources.find((source) => !existsSync(source));
  if (missing !== undefined) throw new Error(`${missing} does not exist.`);
  const cases = sources.flatMap((source) => {
    report?.(`Reading ${source}`);
    return source.endsWith('.jsonl') ? readList(source) : replay(source);
  });
  if (cases.length === 0) throw new Error('No merge there has a conflict whose resolution can be located.');
  return cases;
}
