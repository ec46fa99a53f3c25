import * as vscode from 'vscode';
import type { Repository } from '../../vcs/repository';
import { describeProblem } from '../documents/describeProblem';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { Repositories } from '../documents/repositories';
import type { VersionCache } from '../documents/versionCache';
import type { SlideController } from '../lock/controller';
import type { Recovery } from '../lock/recovery';
import { fileName, Refusal } from '../platform/messages';

export class Gate {
  constructor(
    private readonly repositories: Repositories,
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
    private readonly controller: SlideController,
    private readonly recovery: Recovery,
  ) {}

  /** Refuses a document that is not ready to be staged, naming the line. */
  private requireFinished(document: vscode.TextDocument): void {
    const { controller, documents, recovery } = this;
    const name = fileName(document.uri);
    const lock = controller.current;
    const unaccepted =
      lock?.document === document && lock.shown.kind === 'slide'
        ? lock.lines.start
        : recovery.suspendedLine(document.uri);
    if (unaccepted !== undefined) {
      throw new Refusal(vscode.l10n.t('{0} has a slide at line {1} that has not been accepted.', name, unaccepted + 1));
    }
    const conflicts = documents.conflictsOf(document);
    if (conflicts.count > 0) {
      throw new Refusal(vscode.l10n.t('{0} still has a conflict at line {1}.', name, conflicts.at(0).startLine + 1));
    }
    for (const problem of conflicts.problems) {
      throw new Refusal(
        vscode.l10n.t('{0} still has a marker at line {1}. {2}', name, problem.line + 1, describeProblem(problem)),
      );
    }
  }

  /** Checks a file, saves it, and marks it resolved. Gives its repository; undefined if it has none and was only saved. */
  async saveAndMark(uri: vscode.Uri): Promise<Repository | undefined> {
    // A binary or deleted file has no document, and nothing to check.
    const document = await vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
    if (document) {
      await this.versionCache.wait(document); // It knows which markers count.
      this.requireFinished(document);
      if (document.isDirty && !(await document.save())) {
        throw new Refusal(vscode.l10n.t('{0} could not be saved, so it is not marked resolved.', fileName(uri)));
      }
    }
    const repository = await this.repositories.of(uri);
    await repository?.markResolved(uri.fsPath);
    return repository;
  }
}
