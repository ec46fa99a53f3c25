import { relative } from 'node:path';
import * as vscode from 'vscode';
import { resolutionsIn } from '../../slides/remembered/resolutionsIn';
import type { Operation, Repository } from '../../vcs/repository';
import type { Repositories } from '../documents/repositories';
import type { ResolutionStore } from '../documents/resolutionStore';
import { DisposableOwner } from '../platform/disposableOwner';
import { Readings } from '../platform/readings';
import { pacer } from '../platform/timing';
import type { ConflictedFiles } from './files';
import { type MergeReview, reviewMerge } from './mergeReview';

/** A merge, rebase or the like that has stopped and waits for the user. */
export interface PausedOperation {
  repository: Repository;
  operation: Operation;
  /** No file is unresolved. */
  ready: boolean;
  /** Made once it is ready, where the system allows. */
  review?: MergeReview;
}

/** Follows each repository's operation. When one is ready it reviews it, and remembers how its conflicts were resolved. */
export class Operations extends DisposableOwner {
  private readonly paused = new Map<Repository, PausedOperation>();
  private readonly readings = new Readings((repository: Repository) =>
    this.update(repository).catch((error: unknown) => this.repositories.explain(error)),
  );
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  private readonly finished = this.own(new vscode.EventEmitter<Pick<PausedOperation, 'repository' | 'operation'>>());
  /** Continue or Skip has carried an operation to its end. */
  readonly onDidFinish = this.finished.event;

  constructor(
    private readonly repositories: Repositories,
    private readonly files: ConflictedFiles,
    private readonly store: ResolutionStore,
  ) {
    super();
    this.own(repositories.onDidChange((repository) => void this.read(repository)));
  }

  get all(): PausedOperation[] {
    const known = this.repositories.all;
    return [...this.paused.values()].filter(({ repository }) => known.includes(repository));
  }

  async read(repository: Repository): Promise<PausedOperation | undefined> {
    await this.readings.request(repository);
    return this.paused.get(repository);
  }

  noteFinished(repository: Repository, operation: Operation): void {
    this.finished.fire({ repository, operation });
  }

  /**
   * Remembers the resolutions of the files that are marked resolved, whoever wrote them. Another file may hold a slide
   * that nobody accepted, so it counts only if `isUsersText`.
   */
  async remember(
    { repository, files }: MergeReview,
    isUsersText?: (uri: vscode.Uri) => Promise<boolean>,
  ): Promise<void> {
    const pause = pacer();
    for (const { uri, conflicted, source, texts, findings } of files) {
      if (!conflicted || source !== 'working' || !texts || texts.result === texts.marked) continue;
      const isMarked = !this.files.at(uri)?.repository;
      if (!(isMarked ? findings.every(({ kind }) => kind !== 'markers') : await isUsersText?.(uri))) continue;
      const path = relative(repository.root, uri.fsPath);
      for (const { conflict, lines } of resolutionsIn(path, texts.versions, texts.result, texts.marked)) {
        this.store.remember(repository.root, conflict, lines);
        await pause();
      }
    }
  }

  private async update(repository: Repository): Promise<void> {
    const operation = await this.operationOf(repository);
    if (!operation) return this.publish(repository, undefined);
    await this.files.upToDate();
    const ready = this.files.of(repository).length === 0;
    // The last review stands until the next is made.
    this.publish(repository, {
      repository,
      operation,
      ready,
      review: ready ? this.paused.get(repository)?.review : undefined,
    });
    if (!ready || !repository.mergedFiles) return;
    const review = await reviewMerge(repository, undefined, pacer());
    // If the operation went on meanwhile, the versions may be those of one commit and the files those of another.
    if (JSON.stringify(await this.operationOf(repository)) !== JSON.stringify(operation)) return;
    this.publish(repository, { repository, operation, ready, review });
    await this.remember(review);
  }

  private async operationOf(repository: Repository): Promise<Operation | undefined> {
    // A stash pop, or a conflict in jj, leaves no sign on disk once it is resolved, though a step may remain.
    const isMerging = await repository.mayBeMerging();
    if (!isMerging && !this.paused.has(repository)) return undefined;
    const operation = await repository.operation();
    return operation.nextStep || (isMerging && operation.kind !== 'unknown') ? operation : undefined;
  }

  private publish(repository: Repository, paused: PausedOperation | undefined): void {
    if (paused) this.paused.set(repository, paused);
    else if (!this.paused.delete(repository)) return;
    this.changed.fire();
  }
}
