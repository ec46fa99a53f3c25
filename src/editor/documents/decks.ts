import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import { sameLines, type LineSource } from '../../markers/lines';
import type { ConflictAnalysis } from '../../merge/analysis';
import { buildDeck } from '../../slides/deck';
import { situate } from '../../slides/situation';
import type { Precedent, Slide } from '../../slides/slide';
import type { Repository } from '../../vcs/repository';
import { DisposableOwner } from '../platform/disposableOwner';
import { filesWithTabs } from '../platform/editors';
import type { DocumentConflicts } from './documentConflicts';
import type { VersionCache } from './versionCache';

interface Resolution extends Omit<Precedent, 'sameFile'> {
  uri: string;
  repository: Repository | undefined;
  /** How many conflicts just like it the file had left. One more than that means that this one is back. */
  copiesLeft: number;
}

const MOST_REMEMBERED = 50;

/** Builds decks, taking into account how the user has resolved the other conflicts of the merge. */
export class Decks extends DisposableOwner {
  private resolutions: Resolution[] = [];
  private readonly counts = new WeakMap<vscode.TextDocument, number>();

  constructor(
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
  ) {
    super();
    this.own(documents.onDidChange((document) => this.forgetUndone(document)));
    this.own(vscode.window.tabGroups.onDidChangeTabs(({ closed }) => closed.length > 0 && this.forgetClosed()));
  }

  /** `text` is the document with the conflict in its place. */
  build(
    document: vscode.TextDocument,
    analysis: ConflictAnalysis,
    text: LineSource,
    order: 'ranked' | 'fixed',
  ): Slide[] {
    const uri = document.uri.toString();
    const { repository, versions } = this.versionCache.known(document) ?? {};
    const precedents = this.resolutions
      .filter((past) => past.uri === uri || (repository && past.repository === repository))
      .map(({ conflict, lines, uri: file }) => ({ conflict, lines, sameFile: file === uri }));
    return buildDeck(
      situate(analysis, text, vscode.workspace.asRelativePath(document.uri, false), precedents, versions),
      order,
    );
  }

  remember(document: vscode.TextDocument, { conflict }: ConflictAnalysis, lines: string[]): void {
    const uri = document.uri.toString();
    const repository = this.versionCache.known(document)?.repository;
    const earlier = this.resolutions.slice(1 - MOST_REMEMBERED);
    this.resolutions = [
      ...earlier,
      { uri, repository, conflict, lines, copiesLeft: this.copiesOf(conflict, document) },
    ];
    this.counts.set(document, this.documents.conflictsOf(document).count);
  }

  /** A repository's resolutions end with its merge. */
  forget(repository: Repository): void {
    this.resolutions = this.resolutions.filter((past) => past.repository !== repository);
  }

  /** Those of a file outside any repository end with its tab. */
  private forgetClosed(): void {
    const open = filesWithTabs();
    this.resolutions = this.resolutions.filter((past) => past.repository ?? open.has(past.uri));
  }

  /** A conflict that is back in its place says nothing about how it should be resolved. */
  private forgetUndone(document: vscode.TextDocument): void {
    const before = this.counts.get(document);
    if (before === undefined) return;
    const { count } = this.documents.conflictsOf(document);
    this.counts.set(document, count);
    if (count <= before) return;
    const uri = document.uri.toString();
    this.resolutions = this.resolutions.filter(
      (past) => past.uri !== uri || this.copiesOf(past.conflict, document) <= past.copiesLeft,
    );
  }

  private copiesOf({ ours, theirs, found }: Conflict, document: vscode.TextDocument): number {
    const isCopy = (other: Conflict): boolean =>
      sameLines(other.found, found) || (sameLines(other.ours, ours) && sameLines(other.theirs, theirs));
    return this.documents.conflictsOf(document).all().filter(isCopy).length;
  }
}
