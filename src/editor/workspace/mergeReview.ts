import * as vscode from 'vscode';
import { type ResultsIn, type ReviewedFile, reviewFiles } from '../../jobs/review/reviewFiles';
import type { FinishedRebase, MergedFile, PastMerge, PastMerges } from '../../vcs/merges';
import type { Repository } from '../../vcs/repository';
import { openDocumentAt } from '../platform/editors';
import { Refusal, refuseToolFailure } from '../platform/messages';
import type { Pause } from '../platform/timing';
import { mergesByLines } from './generated';

export { findingsToShow, withResult } from '../../jobs/review/reviewFiles';

export interface FileReview extends ReviewedFile {
  uri: vscode.Uri;
}

export interface MergeReview {
  repository: Repository;
  /** Absent for the operation in progress. */
  commit?: string;
  /** The commits that were compared, where they are not a merge and its parents. */
  compared?: PastMerge | FinishedRebase;
  /** The worst first, and those without findings last. */
  files: FileReview[];
}

/** Reviews the operation in progress, or a merge commit. It shows nothing. */
export async function reviewMerge(
  repository: Repository,
  commit: string | undefined,
  pause: Pause,
): Promise<MergeReview> {
  if (!repository.mergedFiles) throw new Refusal(vscode.l10n.t('A merge in Subversion cannot be reviewed.'));
  const files = await repository.mergedFiles(commit).catch(refuseToolFailure);
  return { repository, commit, files: await reviewAll(files, commit === undefined ? 'working' : 'commit', pause) };
}

/** The reflog allows two readings of a rebase, and only the user knows which is meant. */
export class UnsettledRebase extends Refusal {
  constructor(
    readonly rebase: FinishedRebase,
    readonly leftOut: string,
  ) {
    super(
      vscode.l10n.t(
        'The rebase of {0} left out its commits up to {1}. The reflog does not say whether that was meant, as with --onto.',
        rebase.branch,
        leftOut.slice(0, 7),
      ),
    );
  }
}

/** Reviews the rebase that last finished on this branch, or else the given commits. It shows nothing. */
export async function reviewRebase(repository: Repository, pause: Pause, given?: PastMerge): Promise<MergeReview> {
  const { past } = repository;
  if (!past) throw new Refusal(vscode.l10n.t('A finished rebase can be reviewed only in git.'));
  const compared = await (given ? past.between(given) : settledRebase(past)).catch(refuseToolFailure);
  const files = await past.filesOf(compared).catch(refuseToolFailure);
  return { repository, commit: compared.result, compared, files: await reviewAll(files, compared, pause) };
}

async function settledRebase(past: PastMerges): Promise<FinishedRebase> {
  const rebase = await past.lastRebase();
  if (rebase.mayStartAfter) throw new UnsettledRebase(rebase, rebase.mayStartAfter);
  return rebase;
}

/** Each file once: as it is staged, where that differs. */
export function filesToCommit({ files }: MergeReview): FileReview[] {
  const staged = new Set(files.filter(({ source }) => source === 'staged').map(({ path }) => path));
  return files.filter(({ path, source }) => source === 'staged' || !staged.has(path));
}

async function reviewAll(files: MergedFile[], where: ResultsIn, pause: Pause): Promise<FileReview[]> {
  const reviewed = await reviewFiles(files, where, {
    pause,
    mergesByLines: (path) => mergesByLines(vscode.Uri.file(path)),
    decode(path, bytes) {
      const uri = vscode.Uri.file(path);
      const encoding = openDocumentAt(uri)?.encoding;
      return encoding ? vscode.workspace.decode(bytes, { encoding }) : vscode.workspace.decode(bytes, { uri });
    },
    unsavedText(path) {
      const document = openDocumentAt(vscode.Uri.file(path));
      return document?.isDirty ? document.getText() : undefined;
    },
  });
  return reviewed.map((file) => ({ ...file, uri: vscode.Uri.file(file.path) }));
}
