import { type LineRange, splitLines, withoutBom } from '../markers/lines';
import { mayHoldMarkers } from '../markers/parse';
import { firstWhere } from '../markers/search';
import type { Versions } from '../merge/analysis';
import { diff } from '../merge/diff';
import { describeValue } from '../merge/options';
import { outlineMarked, outlineVersions } from '../merge/outline';
import { within } from '../merge/regions';
import { divideResult } from '../merge/resolutions';
import { hasWords } from '../merge/words';
import { type Surroundings, surroundingsOf } from '../slides/changes/layout';
import { mayStandAnywhere } from '../slides/changes/order';
import { lazy } from '../slides/once';
import { tally } from '../slides/text/tally';
import type { DetailedFinding, Finding } from './finding';
import { linesBeyond } from './linesBeyond';
import { markersLeft } from './markersLeft';
import { reviewResolution } from './resolution';
import { reviewStretch, type WholeResult } from './stretch';

const NAMES = ['base', 'ours', 'theirs'] as const;
/** Less text than this, such as `return;`, turns up elsewhere by chance. */
const MIN_MOVED_CHARACTERS = 12;
/** Two diffs can put the same edit this many lines apart. */
const EDIT_REACH = 3;

/** What a result lost or added, against the automatic merge of the versions, in the order of its lines. */
export function review(versions: Versions, result: string, path?: string): Finding[] {
  checkTypes(versions, result, path);
  return reviewInDetail(versions, result, undefined, path).map(plainFinding);
}

export function plainFinding({ kind, side, harmless, startLine, lines }: Finding): Finding {
  return { kind, ...(side && { side }), ...(harmless && { harmless }), startLine, lines };
}

/**
 * `marked` is the file as the tool left it, where known. The tool's diff is not ours, so one of its conflicts can hold a
 * change that we would merge cleanly. Leaving that change out is then `dropped`, not `lost`.
 */
export function reviewInDetail(versions: Versions, text: string, marked?: string, path?: string): DetailedFinding[] {
  const outline = outlineVersions(versions);
  const result = splitLines(withoutBom(text));
  const { stretches, resolutions } = divideResult(outline, result);

  const source = { lineCount: result.length, line: (at: number) => result[at] };
  const surroundingsAt = (line: number): Surroundings => surroundingsOf(source, line, path);
  const moves = movesIn(versions, result);
  let findings = stretches.flatMap(({ stretch, range }) =>
    reviewStretch(outline, stretch, within(result, range), {
      ...moves,
      surroundingsAt: (line) => surroundingsAt(range.start + line),
    }).map((found) => shifted(found, range.start)),
  );
  if (marked !== undefined && findings.length > 0) findings = excusedBy(marked, findings, result);
  const markers = mayHoldMarkers(text)
    ? markersLeft(result, [splitLines(versions.ours), splitLines(versions.theirs), outline.lines])
    : [];
  const isResolved = ({ range }: { range: LineRange }): boolean => !overlapsAny(markers, range);
  return markers
    .concat(
      findings.filter(isResolved),
      resolutions
        .filter(isResolved)
        .flatMap((resolution) => reviewResolution(resolution, result, surroundingsAt(resolution.range.start))),
    )
    .sort((a, b) => a.startLine - b.startLine);
}

/** Only what differs from the tool's own merged lines is lost or outside. */
function excusedBy(marked: string, findings: DetailedFinding[], result: string[]): DetailedFinding[] {
  const outline = outlineMarked(marked);
  const edits = divideResult(outline, result).stretches.flatMap(({ stretch, range }) =>
    diff(within(outline.lines, stretch.range), within(result, range)).map(({ bStart, bEnd }) => ({
      range: { start: range.start + bStart - EDIT_REACH, end: range.start + bEnd + EDIT_REACH },
    })),
  );
  return findings.flatMap((finding): DetailedFinding[] => {
    if (overlapsAny(edits, finding.range)) return [finding];
    return finding.kind === 'lost' ? [{ ...finding, kind: 'dropped' }] : [];
  });
}

/** `places` are in order. A range of no lines counts as the line after it. */
function overlapsAny(places: { range: LineRange }[], { start, end }: LineRange): boolean {
  const next = places.at(firstWhere(places.length, (index) => places[index].range.end > start));
  return next !== undefined && next.range.start < Math.max(end, start + 1);
}

/** Other extensions call `review` from plain JavaScript. */
function checkTypes(versions: unknown, result: unknown, path: unknown): void {
  const refuse = (name: string, wanted: string, value: unknown): never => {
    throw new TypeError(`Cannot review: ${name} must be ${wanted}, not ${describeValue(value)}.`);
  };
  if (typeof versions !== 'object' || versions === null || Array.isArray(versions)) {
    const given = typeof versions === 'string' ? versions.slice(0, 40) : versions;
    refuse('versions', 'an object with base, ours and theirs', given);
  }
  for (const name of NAMES) {
    const text = (versions as Record<string, unknown>)[name];
    if (typeof text !== 'string') refuse(`versions.${name}`, 'a string', text);
  }
  if (typeof result !== 'string') refuse('result', 'a string', result);
  if (typeof (path ?? '') !== 'string') refuse('path', 'a string', path);
}

function movesIn(versions: Versions, result: string[]): Omit<WholeResult, 'surroundingsAt'> {
  const trimmed = (lines: string[]): string[] => lines.map((line) => line.trim());
  const linesOf = (text: string): string[] => splitLines(withoutBom(text));
  const fresh = lazy(() => new Set(trimmed(linesBeyond(result, linesOf(versions.base)))));
  const counts = lazy(() => NAMES.map((name) => tally(trimmed(linesOf(versions[name])))));
  const inResult = lazy(() => tally(trimmed(result)));
  return {
    standsElsewhere(lines) {
      const worded = trimmed(lines).filter(hasWords);
      return worded.join('').length >= MIN_MOVED_CHARACTERS && worded.every((line) => fresh().has(line));
    },
    isMove(gone, back, side) {
      const lines = [...gone, ...back];
      if (gone.some(hasWords) && back.some(hasWords)) return false;
      const isAsOften = (line: string): boolean => {
        const count = counts()[NAMES.indexOf(side)].get(line);
        return count === counts()[0].get(line) && count === inResult().get(line);
      };
      return mayStandAnywhere(lines) && trimmed(lines).filter(hasWords).every(isAsOften);
    },
  };
}

function shifted(finding: DetailedFinding, distance: number): DetailedFinding {
  const { startLine, range } = finding;
  return {
    ...finding,
    startLine: startLine + distance,
    range: { start: range.start + distance, end: range.end + distance },
  };
}
