import type { Side } from '../markers/conflict';
import type { LineRange } from '../markers/lines';
import type { MergedFile, PastMerges } from './merges';
import type { OperationSteps } from './steps';

/** VS Code gives extensions no larger document, so only a whole version of such a file can be kept. */
export const MAX_TEXT_BYTES = 50 * 2 ** 20;

export type System = 'git' | 'hg' | 'svn' | 'jj';

export type OperationKind =
  'merge' | 'rebase' | 'cherry-pick' | 'revert' | 'stash' | 'graft' | 'squash' | 'update' | 'unknown';

/** What left the conflicts. */
export interface Operation {
  kind: OperationKind;
  /** A branch, bookmark or revision for each side, where one is known. */
  names: Partial<Record<Side, string>>;
  /** The side that holds the user's own work, where the operation says. */
  own?: Side;
  /** The command line that finishes the operation, such as `git rebase --continue`. Absent if nothing is left to do. */
  nextStep?: string;
  /** Where a rebase, or another series of commits, has stopped. */
  position?: Position;
  /** The subject of the commit that is being applied. */
  subject?: string;
}

/** As in "commit 3 of 10". */
export interface Position {
  number: number;
  total: number;
}

export interface UnresolvedFile {
  /** Absolute. */
  path: string;
  /** Only `text` leaves markers. `deleted` and `added` name the side that did it; `tree` is any other conflict of names. */
  kind:
    | 'text'
    | 'binary'
    | 'submodule'
    | 'deleted-by-ours'
    | 'deleted-by-theirs'
    | 'deleted-by-both'
    | 'added-by-ours'
    | 'added-by-theirs'
    | 'tree';
  /** Git's rerere has put in a resolution that it recorded earlier, so the file has no markers. */
  reused?: boolean;
  /** The sides disagree about its name or type. Its kind is then `tree`. */
  clash?: Clash;
  /** They disagree about properties, such as whether it is executable. It has their names, where those are known. */
  properties?: string[];
}

export type FileType = 'file' | 'link' | 'folder' | 'submodule';

/** Where each side has a file, and as what. `paths` are all under which the system lists the conflict. */
export type Clash = Record<Side, { path: string; type: FileType }> & { paths: string[] };

/** What keeping a side does to the working copy. */
export interface KeepEffects {
  /** The files and folders whose content is discarded. */
  replaced: string[];
  /** The files that the side does not have. */
  deleted: string[];
  /** The old and new names of those whose content stays. */
  moved: string[];
}

export type KeepPlan = KeepEffects & { run(): Promise<void> };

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

/** A line of a working file, from 0. */
export interface Place {
  path: string;
  line: number;
}

export interface WholeFileSide {
  /** In bytes. A submodule has none. */
  size?: number;
  executable?: boolean;
  /** As keeping this side would write it. Absent above `MAX_TEXT_BYTES`, and for LFS content not yet downloaded. */
  bytes?: Uint8Array;
  /** The last commit to change the file. For a submodule its own commit, with only an id unless it has been fetched. */
  commit?: Commit;
}

/** For each side that deleted a file, the path to which it moved the content, if it did. */
export type Destinations = Partial<Record<Side, string>>;

/** What a choice between two whole files is about. A side that has no such file is absent. */
export interface WholeFileSides extends Partial<Record<Side, WholeFileSide>> {
  /** The side whose submodule commit has the other's in its history. */
  contains?: Side;
  movedTo?: Destinations;
}

export interface NamedSide {
  name?: string;
  /** False if the side has no such file. */
  exists: boolean;
}

/** Text of one file that no commit holds, and that merging again would not give. */
export interface OwnWork {
  path: string;
  /** Whether that goes for the working file. */
  saved: boolean;
  /** Any other such text that is staged, as a checkout would write it. */
  staged: Uint8Array[];
}

/** A working copy. Paths are absolute. A method rejects, naming the cause, when the tool is missing, slow or fails. */
export interface Repository {
  readonly system: System;
  readonly root: string;
  /** The files that change when the answer of `unresolved` or `operation` does: a folder, and a glob inside it. */
  readonly stateFiles: { folder: string; glob: string };
  /** False if nothing is unresolved and no operation waits to go on. Reads the disk only and starts no subprocess. */
  mayBeMerging(): Promise<boolean>;
  unresolved(): Promise<UnresolvedFile[]>;
  operation(): Promise<Operation>;
  /** Also for a file already marked resolved, as long as the system remembers. */
  versions(path: string): Promise<StoredVersions | undefined>;
  /** The same for any number of files, in no more subprocesses. */
  versionsOf(paths: string[]): Promise<(StoredVersions | undefined)[]>;
  /** The commits of one side, since the base, that touched these lines of its version. Newest first; no merges. */
  commits(path: string, side: Side, lines: LineRange): Promise<Commit[]>;
  /**
   * Among these files and folders, tracked or not, or else among all tracked files. Where the system cannot tell whose
   * a text is, it counts as the user's own.
   */
  ownWork(paths?: string[]): Promise<OwnWork[]>;
  /**
   * Marks files resolved as they are. One that also has a conflict in its `properties` needs the side to take for
   * those. If it rejects, nothing has changed, unless the error is `FilesLeft`.
   */
  markResolved(paths: string | string[], properties?: Side): Promise<void>;
  /**
   * Takes one side's whole files, deleting those that the side lacks, and marks them resolved. Of a clash of names it
   * takes only the name, so the content may stay in conflict. If it rejects, nothing has changed. A number counts from
   * 0 among the sides that `sidesOf` gives.
   */
  keep(paths: string | string[], side: Side | number): Promise<void>;
  /** Changes nothing, and rejects if `keep` is known to fail. */
  effectsOfKeeping(paths: string[], side: Side | number): Promise<KeepEffects>;

  /** Marks those of the files unresolved that had a conflict in the operation under way. Their text stays. */
  markUnresolved?(paths: string[]): Promise<void>;
  /** Puts a dropped stash back at the top of the list, unless it is in the list. */
  storeStash?(id: string, message: string): Promise<void>;
  /** For a system in which a conflict can have more than two. */
  sidesOf?(path: string): Promise<NamedSide[]>;
  /** They depend on what is staged, so ask just before running one. */
  steps?(): Promise<OperationSteps>;
  /**
   * The files worth reviewing in the operation in progress, or in a merge commit: those that conflicted, and those
   * that differ from their clean merge. With `complete` it rejects where the system could find only the former.
   */
  mergedFiles?(commit?: string, options?: { complete: boolean }): Promise<MergedFile[]>;
  /** Ranges of merges, finished rebases and squashes. */
  readonly past?: PastMerges;
  /** The latest merges of two parents in the history of the working copy. Newest first. */
  recentMerges?(): Promise<Commit[]>;
  /** The other files to which a side, since the base, added most of these lines, however indented. Best first. */
  findAddedLines?(path: string, side: Side, lines: string[]): Promise<Place[]>;
  describeSides?(path: string): Promise<WholeFileSides>;
  /** Replaces the file, whose resolution was `reused`, with its conflicts, and has that resolution forgotten. */
  forgetResolution?(path: string): Promise<void>;
}
