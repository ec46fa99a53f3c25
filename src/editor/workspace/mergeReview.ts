import * as vscode from 'vscode';
import type { Versions } from '../../merge/analysis';
import { type DetailedFinding, severity, worstFirst } from '../../review/finding';
import { reviewInDetail } from '../../review/review';
import { reviewWholeFile } from '../../review/wholeFile';
import type { MergedFile, Repository } from '../../vcs/repository';
import { openDocumentAt } from '../platform/editors';
import { Refusal, refuseToolFailure } from '../platform/messages';
import type { Pause } from '../platform/timing';
import { mergesByLines } from './generated';

export interface FileReview {
  uri: vscode.Uri;
  conflicted: boolean;
  /**
   * Which text was reviewed: the working file with its unsaved edits, what is staged where that differs, the file in
   * the merge commit, or none because the file was deleted.
   */
  source: 'working' | 'staged' | 'commit' | 'deleted';
  /** Absent for a file that is not text. `marked` is the file as the tool left it. */
  texts?: { versions: Versions; result: string; marked?: string };
  /** The worst first. */
  findings: DetailedFinding[];
}

export interface MergeReview {
  repository: Repository;
  /** Absent for the operation in progress. */
  commit?: string;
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
  const files: FileReview[] = [];
  for (const file of await repository.mergedFiles(commit).catch(refuseToolFailure)) {
    await pause();
    const source = commit !== undefined ? 'commit' : file.result ? 'working' : 'deleted';
    files.push(await reviewFile(file, source));
    if (!file.staged) continue;
    await pause();
    files.push(await reviewFile({ ...file, result: file.staged }, 'staged'));
  }
  const worst = ({ findings }: FileReview): number => Math.min(...findings.slice(0, 1).map(severity), Number.MAX_VALUE);
  return { repository, commit, files: files.sort((a, b) => worst(a) - worst(b)) };
}

/** Reviews a file again with another result. */
export function withResult(file: FileReview, result: string): FileReview {
  if (!file.texts || file.texts.result === result) return file;
  return { ...file, ...reviewTexts(file.uri, { ...file.texts, result }) };
}

/** A staged text counts only for what would be committed unseen: the working file shows the rest. */
export function findingsToShow({ source, findings }: FileReview): DetailedFinding[] {
  return source === 'staged' ? findings.filter(({ kind }) => kind !== 'novel' && kind !== 'dropped') : findings;
}

/** Each file once: as it is staged, where that differs. */
export function filesToCommit({ files }: MergeReview): FileReview[] {
  const staged = new Set(files.filter(({ source }) => source === 'staged').map(({ uri }) => uri.toString()));
  return files.filter(({ uri, source }) => source === 'staged' || !staged.has(uri.toString()));
}

function reviewTexts(uri: vscode.Uri, texts: NonNullable<FileReview['texts']>): Pick<FileReview, 'texts' | 'findings'> {
  const findings = worstFirst(reviewInDetail(texts.versions, texts.result, texts.marked));
  return { texts, findings: mergesByLines(uri) ? findings : findings.filter(({ kind }) => kind === 'markers') };
}

async function reviewFile(file: MergedFile, source: FileReview['source']): Promise<FileReview> {
  const uri = vscode.Uri.file(file.path);
  const document = openDocumentAt(uri);
  const decode = async (bytes: Uint8Array = new Uint8Array()): Promise<string> =>
    document
      ? vscode.workspace.decode(bytes, { encoding: document.encoding })
      : vscode.workspace.decode(bytes, { uri });
  // VS Code refuses to decode what it takes for binary.
  const decoded = file.isText
    ? await Promise.all([file.base, file.ours, file.theirs, file.result, file.marked].map(decode)).catch(
        () => undefined,
      )
    : undefined;
  const review = { uri, conflicted: file.conflicted, source };
  if (!decoded) return { ...review, findings: reviewWholeFile(file) };
  const [base, ours, theirs, saved, marked] = decoded;
  const result = source === 'working' && document?.isDirty ? document.getText() : saved;
  return {
    ...review,
    ...reviewTexts(uri, { versions: { base, ours, theirs }, result, marked: file.marked && marked }),
  };
}
