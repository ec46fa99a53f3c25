/** A command for the user to see, run in the repository's root, and what they should know first. Paths are absolute. */
export interface OperationStep {
  executable: string;
  args: string[];
  /** Added to the user's environment. */
  env: Record<string, string>;
  /** The files whose uncommitted text it overwrites or deletes. */
  discards?: string[];
  /** Untracked files at which it would stop. */
  blockedBy?: string[];
  /** The last of the commits that the operation has made so far, and that no branch holds afterwards. */
  abandons?: string;
  dropsStash?: StashToDrop;
  /** The commit has become empty, and this step leaves it out. */
  dropsCommit?: boolean;
  /** The tool stopped without applying the commit, and nothing is staged in its place. */
  unapplied?: boolean;
  /** Files that belong in the commit and have edits that are not staged. With `required`, the tool refuses to go on. */
  unstaged?: { paths: string[]; required: boolean };
  /** Later revisions of the merged branch that are not merged, such as `/topic:r7`. Absent if that is not known. */
  unmergedRevisions?: string[];
}

export interface StashToDrop {
  id: string;
  /** Such as `stash@{1}`. */
  name: string;
  message: string;
  /** The files in which it has changes that the working copy lacks. */
  onlyHolds: string[];
}

export type StepName = 'continue' | 'skip' | 'abort';

export type OperationSteps = Partial<Record<StepName, OperationStep>>;
