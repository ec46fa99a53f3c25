// What is stored for one conflict of one repository, and the bounds on all of it.
import { characterCount, sameLines } from '../../markers/lines';

const VERSION = 1;
const MAX_AGE_MS = 90 * 24 * 60 * 60 * 1000;
const MAX_PER_CONFLICT = 8;
const MAX_CHARACTERS = 200_000;
const MAX_FILES = 5000;
const MAX_BYTES = 20 * 2 ** 20;

export interface StoredResolution {
  /** A hash of `ConflictKey.place`. */
  place: string;
  /** In milliseconds since 1970. */
  time: number;
  lines: string[];
}

function isResolution(value: unknown): value is StoredResolution {
  const { place, time, lines } = (value ?? {}) as Record<string, unknown>;
  const hasLines = Array.isArray(lines) && lines.every((line) => typeof line === 'string');
  return typeof place === 'string' && typeof time === 'number' && hasLines;
}

/** Newest first. A damaged record holds none. Undefined for a record of another version, which must be left alone. */
export function parseResolutions(text: string, now: number): StoredResolution[] | undefined {
  let record: { version?: unknown; resolutions?: unknown } | null;
  try {
    record = JSON.parse(text) as typeof record;
  } catch {
    return [];
  }
  if (record?.version !== VERSION) return undefined;
  const all: unknown[] = Array.isArray(record.resolutions) ? record.resolutions : [];
  return all.filter(isResolution).filter(({ time }) => now - time <= MAX_AGE_MS);
}

export function printResolutions(resolutions: StoredResolution[]): string {
  return JSON.stringify({ version: VERSION, resolutions });
}

/** Older ones stay behind the new one, so that they count again if it is undone. */
export function withResolution(known: StoredResolution[], fresh: StoredResolution): StoredResolution[] {
  if (characterCount(fresh.lines) > MAX_CHARACTERS) return known;
  return [fresh, ...withoutResolution(known, fresh)].slice(0, MAX_PER_CONFLICT);
}

export function withoutResolution(known: StoredResolution[], { place, lines }: StoredResolution): StoredResolution[] {
  return known.filter((other) => other.place !== place || !sameLines(other.lines, lines));
}

/** The newest of those from the same place, or else of all. */
export function bestResolution<Found extends StoredResolution>(
  known: Found[],
  isSamePlace: (resolution: Found) => boolean,
): Found | undefined {
  const newestFirst = known.toSorted((a, b) => b.time - a.time);
  return newestFirst.find(isSamePlace) ?? newestFirst.at(0);
}

/** The records to delete: those that are too old, and the oldest of too many. */
export function pastBounds<File extends { time: number; size: number }>(files: File[], now: number): File[] {
  let bytes = 0;
  return files
    .toSorted((a, b) => b.time - a.time)
    .filter(({ time, size }, index) => (bytes += size) > MAX_BYTES || index >= MAX_FILES || now - time > MAX_AGE_MS);
}
