import * as vscode from 'vscode';
import { JujutsuRepository } from '../../vcs/jj/repository';
import type { Commit, Repository } from '../../vcs/repository';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { Repositories } from '../documents/repositories';
import type { SlideController } from '../lock/controller';
import { setContextKey } from '../platform/contextKey';
import { DisposableOwner } from '../platform/disposableOwner';
import { fileName, inform, mention, report, shorten, withoutIcons } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { PREFIX } from '../platform/settings';
import type { FileReplacer } from './gate/replacer';
import type { Marking } from './marking';

function describeRevision({ id, subject }: Commit): string {
  return subject ? `${id.slice(0, 8)} "${shorten(subject, 60)}"` : id.slice(0, 8);
}

/** What only Jujutsu needs: it keeps conflicts in revisions other than the working copy, and records every save. */
export class JujutsuSupport extends DisposableOwner {
  /** What each repository's stack was when it was last read. */
  private readonly stacks = new Map<Repository, { conflicted: boolean; earliest?: Commit }>();

  constructor(
    private readonly repositories: Repositories,
    private readonly documents: DocumentConflicts,
    private readonly controller: SlideController,
    private readonly queue: CommandQueue,
    private readonly replacer: FileReplacer,
    private readonly marking: Marking,
  ) {
    super();
    const explain = (error: unknown): void => repositories.explain(error);
    this.own(
      repositories.onDidChange((repository) => void this.readStack(repository).catch(explain)),
      repositories.onDidForget((repository) => this.stacks.delete(repository) && this.publish()),
      vscode.workspace.onDidSaveTextDocument((document) => void this.noticeSave(document).catch(explain)),
    );
  }

  /** For `lock`, when no file has conflicts. Any snapshot resolves a saved file, so this may not have been said. */
  async sayNextStep(): Promise<boolean> {
    for (const repository of this.all) {
      const operation = await repository.operation().catch((error) => this.repositories.explain(error));
      if (!operation?.nextStep) continue;
      await this.marking.sayReady(repository, true);
      return true;
    }
    return false;
  }

  /** For `lock`, when no file has conflicts: asks whether to go to a revision that has. False if there is none. */
  async startOnEarliest(): Promise<boolean> {
    const items = [];
    for (const repository of this.all) {
      const revision = (await repository.stack().catch((error) => this.repositories.explain(error)))?.earliest;
      if (!revision) continue;
      const label = withoutIcons(vscode.l10n.t('Resolve {0}', describeRevision(revision)));
      items.push({ label, description: `jj new ${revision.id.slice(0, 8)}`, repository, revision });
    }
    if (items.length === 0) return false;
    const title = vscode.l10n.t('The working copy has no conflicts, but another revision of the stack has');
    const { repository, revision } = await this.queue.pick(items, { title });
    await this.replacer.startOn(repository, revision);
    return true;
  }

  private get all(): JujutsuRepository[] {
    return this.repositories.all.filter((repository) => repository instanceof JujutsuRepository);
  }

  private async readStack(repository: Repository): Promise<void> {
    if (!(repository instanceof JujutsuRepository)) return;
    const [stack, merging] = await Promise.all([repository.stack(), repository.mayBeMerging()]);
    const before = this.stacks.get(repository);
    this.stacks.set(repository, stack);
    this.publish();
    // A branch may be left in conflict on purpose, so opening a window is no reason to speak of it.
    if (stack.earliest && stack.earliest.id !== before?.earliest?.id && (before || merging))
      this.offer(repository, stack.earliest);
  }

  private publish(): void {
    void setContextKey(
      'stackHasConflicts',
      this.all.some((repository) => this.stacks.get(repository)?.conflicted),
    );
  }

  private offer(repository: JujutsuRepository, revision: Commit): void {
    const start = async (): Promise<void> => {
      await this.queue.run(() => this.controller.restore().then(() => this.replacer.startOn(repository, revision)));
      await vscode.commands.executeCommand(`${PREFIX}.lock`);
    };
    inform(vscode.l10n.t('The earliest revision with conflicts is {0}.', describeRevision(revision)), {
      [vscode.l10n.t('Resolve It (jj new)')]: start,
    });
  }

  /** Markers can return to a file that jj has taken for resolved: after quitting a saved preview, or an undo. */
  private async noticeSave(document: vscode.TextDocument): Promise<void> {
    const { uri } = document;
    if (this.documents.conflictsOf(document).count === 0) return;
    const repository = await this.repositories.of(uri);
    if (!(repository instanceof JujutsuRepository) || (await repository.isInConflict(uri.fsPath))) return;
    if (await this.queue.run(() => this.replacer.restoreConflict(uri, repository)).catch(report))
      mention(vscode.l10n.t('jj has its conflict in {0} back.', fileName(uri)));
  }
}
