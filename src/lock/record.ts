import type { LineRange } from '../markers/lines';

export const RECORD_VERSION = 1;

/** A lock as it is stored, so that its conflict outlives a reload. All text has LF line ends. */
export interface LockRecord {
  version: typeof RECORD_VERSION;
  uri: string;
  /** Milliseconds since 1970. */
  time: number;
  /** `released`: the lock ended, but the file on disk may hold a preview. `offered`: the user has been told. */
  status: 'locked' | 'released' | 'offered';
  startLine: number;
  /** The conflict as it was found. */
  original: string;
  /** What the lock last put in its place. */
  shown: string;
  /** Fingerprints of all that the lock has put there. */
  slides: string[];
  /** A fingerprint of the text above and below the region, and the length of the text below. */
  surroundings: string;
  lengthBelow: number;
  /** The few lines above the region, to find its place in a file that has changed. */
  above: string[];
}

/** Undefined for anything but a whole record of a version that this release knows. */
export function parseRecord(json: string): LockRecord | undefined {
  let value: Partial<LockRecord> | null;
  try {
    value = JSON.parse(json) as Partial<LockRecord> | null;
  } catch {
    return undefined;
  }
  const whole =
    value?.version === RECORD_VERSION &&
    [value.uri, value.status, value.original, value.shown, value.surroundings].every((it) => typeof it === 'string') &&
    [value.time, value.startLine, value.lengthBelow].every(Number.isInteger) &&
    [value.slides, value.above].every(Array.isArray);
  return whole ? (value as LockRecord) : undefined;
}

const squash = (text: string): string => text.replace(/\s+/g, '');

/** The line that follows the record's context in `lines`, nearest to where it was. */
function findStart({ above, startLine }: LockRecord, lines: string[]): number {
  if (startLine === 0) return 0;
  const wanted = above.map(squash);
  const follows = (line: number): boolean =>
    line >= wanted.length &&
    line <= lines.length &&
    wanted.every((text, index) => squash(lines[line - wanted.length + index]) === text);
  for (let distance = 0; distance <= Math.max(startLine, lines.length); distance++) {
    const start = [startLine - distance, startLine + distance].find(follows);
    if (start !== undefined) return start;
  }
  return Math.min(startLine, lines.length);
}

/**
 * Where the original goes back in a file that has changed: over the slide if that is still there, white space aside,
 * and otherwise an empty range, so that nobody's edit is overwritten.
 */
export function placeForOriginal(record: LockRecord, lines: string[]): LineRange {
  const start = findStart(record, lines);
  const slide = squash(record.shown);
  let matched = 0;
  let end = start;
  while (matched < slide.length && end < lines.length) {
    const line = squash(lines[end++]);
    if (!slide.startsWith(line, matched)) return { start, end: start };
    matched += line.length;
  }
  if (matched < slide.length) return { start, end: start };
  let blanks = (/\s*$/.exec(record.shown.slice(-1000))?.[0].split('\n').length ?? 1) - (slide ? 2 : 1);
  while (blanks-- > 0 && end < lines.length && squash(lines[end]) === '') end++;
  return { start, end };
}
