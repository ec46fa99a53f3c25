import * as vscode from 'vscode';
import { findingAsJson } from '../../../jobs/review/reviewFiles';
import type { Repositories } from '../../documents/repositories';
import { Refusal } from '../../platform/messages';
import { pacer } from '../../platform/timing';
import { findingsToShow, reviewMerge, type FileReview } from '../../workspace/mergeReview';
import { pathForAgent } from './workspacePath';

/** The findings of each merge in progress, for the files inside the workspace that have any. Lines count from 1. */
export async function reviewForAgent(repositories: Repositories): Promise<object> {
  await repositories.discover();
  const reviewed: FileReview[] = [];
  for (const repository of repositories.all) {
    if (await repository.mayBeMerging()) reviewed.push(...(await reviewMerge(repository, undefined, pacer())).files);
  }
  const inside = reviewed.filter(({ uri }) => vscode.workspace.getWorkspaceFolder(uri));
  if (inside.length === 0) throw new Refusal('No merge with conflicts is in progress in this workspace.');
  const files = inside.map((file) => ({
    path: pathForAgent(file.uri),
    unchecked: file.unchecked,
    findings: findingsToShow(file).map(findingAsJson),
  }));
  return {
    reviewedFiles: files.length,
    files: files.filter(({ findings, unchecked }) => findings.length > 0 || unchecked),
  };
}
