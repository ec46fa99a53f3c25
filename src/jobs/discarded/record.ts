/** Stored as `record.json`, beside the copies. A record of any other version is left alone. */
export interface DiscardRecord {
  version: 1;
  time: number;
  /** The step, as in "Abort the rebase". */
  title: string;
  /** The working copy. */
  root?: string;
  files: DiscardedFile[];
  stash?: DroppedStash;
  /** The files were unresolved, and the step marks them resolved. */
  resolves?: boolean;
  /** The id of the process that waits for a tool to write the files. A record keeps it only if that process died. */
  runningIn?: number;
}

/** Each of its texts is named by the file that holds the copy. */
export interface DiscardedFile {
  path: string;
  saved?: string;
  /** The editor's text, in UTF-8. */
  unsaved?: string;
  staged: string[];
  /** The fingerprint of the file as the step left it. Anything else is newer work. */
  left?: string;
}

export interface DroppedStash {
  id: string;
  message: string;
}

export function parseDiscardRecord(text: string): DiscardRecord | undefined {
  try {
    const record = JSON.parse(text) as DiscardRecord;
    const isWhole = record.files.every(({ path, staged }) => typeof path === 'string' && Array.isArray(staged));
    return record.version === 1 && isWhole && Number.isFinite(record.time) ? record : undefined;
  } catch {
    return undefined;
  }
}
