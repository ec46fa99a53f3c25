import type { Side } from '../markers/conflict';
import type { LineRange } from '../markers/lines';

/** VS Code gives extensions no larger document, so only a whole version of such a file can be kept. */
export const MAX_TEXT_BYTES = 50 * 2 ** 20;

export type System = 'git' | 'hg' | 'svn';

export type OperationKind = 'merge' | 'rebase' | 'cherry-pick' | 'revert' | 'stash' | 'graft' | 'update' | 'unknown';

/** What left the conflicts. */
export interface Operation {
  kind: OperationKind;
  /** A branch, bookmark or revision for each side, where one is known. */
  names: Partial<Record<Side, string>>;
  /** The side that holds the user's own work, where the operation says. */
  own?: Side;
  /** The command line that finishes the operation, such as `git rebase --continue`. Absent if nothing is left to do. */
  nextStep?: string;
}

export interface UnresolvedFile {
  /** Absolute. */
  path: string;
  /** Only `text` leaves markers. `deleted` and `added` name the side that did it; `tree` is any other conflict of names. */
  kind:
    | 'text'
    | 'binary'
    | 'deleted-by-ours'
    | 'deleted-by-theirs'
    | 'deleted-by-both'
    | 'added-by-ours'
    | 'added-by-theirs'
    | 'tree';
}

/** The versions of one file, undecoded. A version that does not exist is empty. */
export interface StoredVersions {
  base: Uint8Array;
  ours: Uint8Array;
  theirs: Uint8Array;
  /** The file in each best common ancestor; empty unless there are several. */
  ancestors: { name: string; bytes: Uint8Array }[];
  /** The width that the repository sets for this file's markers, if it sets one. */
  markerSize?: number;
}

export interface Commit {
  id: string;
  author: string;
  date: Date;
  subject: string;
}

/** A working copy. Paths are absolute. A method rejects, naming the cause, when the tool is missing, slow or fails. */
export interface Repository {
  readonly system: System;
  readonly root: string;
  /** The files that change when the answer of `unresolved` does: a folder, and a glob inside it. */
  readonly stateFiles: { folder: string; glob: string };
  /** False if nothing can be unresolved. Reads the disk only and starts no subprocess. */
  mayBeMerging(): Promise<boolean>;
  unresolved(): Promise<UnresolvedFile[]>;
  operation(): Promise<Operation>;
  /** Also for a file already marked resolved, as long as the system remembers. */
  versions(path: string): Promise<StoredVersions | undefined>;
  /** The commits of one side, since the base, that touched these lines of its version. Newest first. */
  commits(path: string, side: Side, lines: LineRange): Promise<Commit[]>;
  /** Whether the working file differs from what the merge left there. True if that is not known. */
  changedSinceMerge(path: string): Promise<boolean>;
  /** If it rejects, nothing has changed. */
  markResolved(path: string): Promise<void>;
  /**
   * Takes one side's whole file, deleting the file if that side has none, and marks it resolved. If it rejects,
   * nothing has changed.
   */
  keep(path: string, side: Side): Promise<void>;
}
