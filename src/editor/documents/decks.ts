import * as vscode from 'vscode';
import { sameLines, type LineSource } from '../../markers/lines';
import type { ConflictAnalysis } from '../../merge/analysis';
import { buildDeck } from '../../slides/deck';
import { situate } from '../../slides/situation';
import type { Precedent, Slide } from '../../slides/slide';
import type { Repository } from '../../vcs/repository';
import { DisposableOwner } from '../platform/disposableOwner';
import { filesWithTabs } from '../platform/editors';
import type { VersionCache } from './versionCache';

interface Resolution extends Omit<Precedent, 'sameFile'> {
  uri: string;
  repository: Repository | undefined;
}

const MOST_REMEMBERED = 50;

/** Builds decks, in the light of how the user has resolved the other conflicts of the merge. */
export class Decks extends DisposableOwner {
  private resolutions: Resolution[] = [];

  constructor(private readonly versionCache: VersionCache) {
    super();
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
    const precedents = this.withoutUndone(uri, analysis)
      .filter((past) => past.uri === uri || (repository && past.repository === repository))
      .map(({ conflict, lines, uri: file }) => ({ conflict, lines, sameFile: file === uri }));
    return buildDeck(
      situate(analysis, text, vscode.workspace.asRelativePath(document.uri, false), precedents, versions),
      order,
    );
  }

  remember(document: vscode.TextDocument, analysis: ConflictAnalysis, lines: string[]): void {
    const uri = document.uri.toString();
    const repository = this.versionCache.known(document)?.repository;
    const earlier = this.withoutUndone(uri, analysis).slice(1 - MOST_REMEMBERED);
    this.resolutions = [...earlier, { uri, repository, conflict: analysis.conflict, lines }];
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
  private withoutUndone(uri: string, { conflict }: ConflictAnalysis): Resolution[] {
    const isBack = (past: Resolution): boolean =>
      past.uri === uri &&
      past.conflict.startLine === conflict.startLine &&
      sameLines(past.conflict.found, conflict.found);
    return this.resolutions.filter((past) => !isBack(past));
  }
}
