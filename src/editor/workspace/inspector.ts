import type * as vscode from 'vscode';
import type { FileState } from '../../lock/readiness';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { VersionCache } from '../documents/versionCache';
import type { SlideController } from '../lock/controller';
import type { Recovery } from '../lock/recovery';
import { isInMergeEditor } from '../platform/editors';
import type { BaseChoices } from './baseChoices';

/** Gathers the facts that decide whether a file is ready to be marked resolved. */
export class FileInspector {
  constructor(
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
    private readonly controller: SlideController,
    private readonly recovery: Recovery,
    private readonly baseChoices: BaseChoices,
  ) {}

  async stateOf(document: vscode.TextDocument): Promise<FileState> {
    const { versions } = await this.versionCache.wait(document);
    const storedSlide = await this.recovery.unacceptedLine(document, versions);
    const lock = this.controller.lockIn(document);
    const conflicts = this.documents.conflictsOf(document);
    return {
      preview: lock?.shown.kind === 'slide' ? lock.lines.start : undefined,
      mergeEditor: isInMergeEditor(document.uri) ? 0 : undefined,
      storedSlide,
      conflict: conflicts.count > 0 ? conflicts.at(0).startLine : undefined,
      strayMarker: conflicts.problems.at(0)?.line,
      unchosenBase: this.baseChoices.unchosenIn(document, versions).at(0)?.range.start,
    };
  }
}
