import * as vscode from 'vscode';
import type { FileState } from '../../../lock/readiness';
import { conflictsInCells } from '../../../formats/notebook/notebook';
import type { Finding } from '../../../review/finding';
import { reviewInDetail } from '../../../review/review';
import type { MergedFile } from '../../../vcs/merges';
import type { Repository } from '../../../vcs/repository';
import type { DocumentConflicts } from '../../documents/documentConflicts';
import type { VersionCache } from '../../documents/versionCache';
import type { SlideController } from '../../lock/controller';
import type { Recovery } from '../../lock/recovery';
import { decode } from '../../platform/bytes';
import { isInMergeEditor, tryOpenAsText } from '../../platform/editors';
import { refuseToolFailure } from '../../platform/messages';
import { isNotebookFile, openNotebookAt } from '../../platform/notebooks';
import { mergesByLines } from '../generated';
import type { UserChoices } from './userChoices';

/** A change that merged cleanly is missing, and it is more than layout or the like. */
export function isRealLoss({ kind, harmless }: Finding): boolean {
  return kind === 'lost' && !harmless;
}

/** What has been read of each repository's merge. The files of one command share it. */
export type Merges = Map<Repository, Promise<MergedFile[]>>;

/** Where a notebook's JSON has a conflict inside a cell, unless unsaved cells are about to replace that JSON. */
function savedCellConflictLine(document: vscode.TextDocument): number | undefined {
  if (!isNotebookFile(document.uri) || openNotebookAt(document.uri)?.isDirty) return undefined;
  const text = document.getText();
  return conflictsInCells(text).length > 0 ? document.positionAt(text.indexOf('<<<<<<<')).line : undefined;
}

/** Gathers the facts that decide whether a file is ready to be marked resolved. */
export class FileInspector {
  constructor(
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
    private readonly controller: SlideController,
    private readonly recovery: Recovery,
    private readonly userChoices: UserChoices,
  ) {}

  async stateOf(document: vscode.TextDocument, merges: Merges = new Map()): Promise<FileState> {
    const { versions } = await this.versionCache.wait(document);
    const findings = await this.review(document, merges);
    const lost = mergesByLines(document.uri) ? findings.filter(isRealLoss) : [];
    const lock = this.controller.lockIn(document);
    const conflicts = this.documents.conflictsOf(document);
    return {
      preview: lock?.shown.kind === 'slide' ? lock.lines.start : undefined,
      mergeEditor: isInMergeEditor(document.uri) ? 0 : undefined,
      storedSlide: this.recovery.unacceptedLine(document, versions),
      conflict: conflicts.count > 0 ? conflicts.at(0).startLine : savedCellConflictLine(document),
      // Only the versions can tell a lone closing marker from a line of quoted mail.
      strayMarker:
        conflicts.problems.at(0)?.line ??
        (conflicts.count > 0 ? undefined : findings.find(({ kind }) => kind === 'markers')?.startLine),
      unchosenBase: this.userChoices.unchosenBasesIn(document, versions).at(0)?.range.start,
      lostChange: lost.at(0)?.startLine,
    };
  }

  /** Where the file may hold a slide that was never accepted. */
  async storedSlideIn(uri: vscode.Uri): Promise<number | undefined> {
    const document = this.recovery.hasRecords(uri) ? await tryOpenAsText(uri) : undefined;
    return document && this.recovery.unacceptedLine(document, (await this.versionCache.wait(document)).versions);
  }

  /** Drops what was known of a file's conflicts, once it is marked resolved or replaced. */
  forget(uri: vscode.Uri): void {
    this.recovery.forget(uri);
    this.userChoices.forget(uri);
  }

  private async review(document: vscode.TextDocument, merges: Merges): Promise<Finding[]> {
    const text = document.getText();
    const { versions, repository } = this.versionCache.known(document) ?? {};
    if (!versions) return [];
    const findings = reviewInDetail(versions, text, undefined, document.uri.path);
    if (!findings.some(isRealLoss)) return findings;
    // The file as the tool left it clears false alarms, but costs a look at the whole merge.
    if (repository?.mergedFiles && !merges.has(repository)) merges.set(repository, repository.mergedFiles());
    const files = repository && (await merges.get(repository)?.catch(refuseToolFailure));
    const marked = files?.find(({ path }) => vscode.Uri.file(path).toString() === document.uri.toString())?.marked;
    if (marked) return reviewInDetail(versions, text, await decode(marked, document.encoding), document.uri.path);
    return findings.filter((finding) => finding.kind !== 'lost' || !this.userChoices.explains(document, finding));
  }
}
