import type { Side } from '../markers/conflict';

/** What went into a merge, and what came out. A version that does not exist is absent. */
export type ByVersion<Value> = Partial<Record<'base' | Side | 'result', Value>>;

/** A file's versions, undecoded. `result` is the working file, or the committed one. */
export interface MergedFile extends ByVersion<Uint8Array> {
  /** Absolute. Where the result is, if there is one. */
  path: string;
  /** Mercurial cannot tell a resolved conflict from a file that it merged by lines, and says true for both. */
  conflicted: boolean;
  /** If false, the versions can only be compared whole. Line ends are as stored, which may not be as on disk. */
  isText: boolean;
  /** Some version is above `MAX_TEXT_BYTES`, so the bytes say only whether a version exists. */
  tooLarge?: boolean;
  /** The file as the tool left it, with any markers. */
  marked?: Uint8Array;
  /** What git would commit, where the working file differs from that. */
  staged?: Uint8Array;
  /** As git writes them, such as `100755`. */
  modes?: ByVersion<string> & { marked?: string; staged?: string };
  /** Relative to the root. Given where the result has a name that the merge did not offer. */
  names?: ByVersion<string>;
  /** One side has a file where the other has a folder. This is in that folder, or is that file and was not kept. */
  inNameClash?: boolean;
}

/** A commit, taken as the result of merging two others. All are full ids. */
export interface PastMerge extends Record<Side, string> {
  result: string;
  /** By default the sides' common ancestor. */
  base?: string;
  subject?: string;
  /** Why it cannot be merged again, if that is known beforehand. */
  obstacle?: string;
  /** After a rebase, the old commits that have no counterpart among the new ones. */
  skipped?: { id: string; subject: string; patch: string }[];
}

/** Ours is the new base, and theirs the branch as it was. */
export interface FinishedRebase extends PastMerge {
  branch: string;
  date: Date;
  /** The old commits up to this one are missing, and the reflog does not say whether `--onto` left them out. */
  mayStartAfter?: string;
}

/** A merge with its files, or with the reason why they could not be read. */
export type ReadMerge = [PastMerge, MergedFile[] | Error];

/** Finished work that can be reviewed. It needs no working copy, and writes nothing into the repository. */
export interface PastMerges {
  /** The folder that the files' paths are in. */
  readonly root: string;
  /** The merge commits of a range such as `A..B`, newest first, or the one that is named. */
  find(revisions: string): Promise<PastMerge[]>;
  /** Any commit as the result of a merge, as after a squash. Each is a revision as the user wrote it. */
  between(revisions: PastMerge): Promise<PastMerge>;
  /** The rebase that last finished on the current branch. */
  lastRebase(): Promise<FinishedRebase>;
  /** The files that conflicted, and those that differ from their clean merge. */
  filesOf(merge: PastMerge): Promise<MergedFile[]>;
  /** The same for many, far quicker than one by one. */
  filesOfEach(merges: PastMerge[]): AsyncGenerator<ReadMerge>;
}
