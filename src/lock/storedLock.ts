import type { Conflict } from '../markers/conflict';
import { characterCount, splitLines, withoutBom } from '../markers/lines';
import { parse } from '../markers/parse';
import type { Versions } from '../merge/analysis';
import { placeForOriginal, type LockRecord } from './record';

/** A short digest of some texts. The core has no hash function of its own. */
export type Fingerprint = (...texts: string[]) => string;

/** The file that a record was stored for, as it is now. */
export interface FileNow {
  /** With LF line ends. */
  text: string;
  hasUnsavedEdits: boolean;
  isUntitled: boolean;
}

/** What a stored record says about its file. */
export type RecordMeaning =
  /** A slide that was never accepted stands where the lock left it. */
  | { kind: 'unaccepted slide'; slide: string; conflict: Conflict }
  /** The file has changed since. It may still hold the slide, so the original conflict is worth offering. */
  | { kind: 'file changed' }
  /** Only the file on disk holds the slide. The editor has what the user left, and its next save ends the matter. */
  | { kind: 'awaiting save' }
  | { kind: 'obsolete' };

export function originalConflict({ startLine, original }: LockRecord): Conflict | undefined {
  const text = '\n'.repeat(startLine) + original;
  const markerSize = /^<*/.exec(original)?.[0].length;
  return parse(text).at(0) ?? parse(text, { markerSize }).at(0);
}

/** What stands in the record's region, if the text around it is unchanged. */
function textInRegion(record: LockRecord, lines: string[], text: string, fingerprint: Fingerprint): string | undefined {
  const start = characterCount(lines.slice(0, record.startLine));
  const end = text.length - record.lengthBelow;
  const unchanged = start <= end && fingerprint(text.slice(0, start), text.slice(end)) === record.surroundings;
  return unchanged ? text.slice(start, end) : undefined;
}

export function meaningOf(record: LockRecord, file: FileNow, fingerprint: Fingerprint): RecordMeaning {
  if (record.status === 'released' && file.hasUnsavedEdits) return { kind: 'awaiting save' };
  const lines = file.text.split('\n');
  const stands = (shown: string): boolean => {
    const { start, end } = placeForOriginal({ ...record, shown }, lines);
    return end > start;
  };
  if (record.status === 'offered') return { kind: stands(record.original) ? 'obsolete' : 'file changed' };

  const slide = textInRegion(record, lines, file.text, fingerprint);
  const conflict = originalConflict(record);
  if (slide !== undefined && conflict && record.slides.includes(fingerprint(slide))) {
    return { kind: 'unaccepted slide', slide, conflict };
  }
  const accepted = record.status === 'released' && (slide === record.shown || stands(record.shown));
  // Untitled documents reuse their names, so this one is another.
  const obsolete = accepted || record.slides.length === 0 || stands(record.original) || file.isUntitled;
  return { kind: obsolete ? 'obsolete' : 'file changed' };
}

/** Whether the record keeps its file from being marked resolved. One from an earlier merge of the file does not. */
export function mayHideSlide(record: LockRecord, meaning: RecordMeaning, versions?: Versions): boolean {
  if (meaning.kind !== 'file changed') return meaning.kind === 'unaccepted slide';
  if (record.slides.length === 0) return false;
  const conflict = originalConflict(record);
  if (!conflict || !versions) return true;
  const known = new Set([versions.ours, versions.theirs].flatMap((text) => splitLines(withoutBom(text))));
  // The user may have edited some of the conflict's lines before locking it.
  return conflict.sides.some((side) => side.length > 0 && side.every((line) => known.has(withoutBom(line))));
}
