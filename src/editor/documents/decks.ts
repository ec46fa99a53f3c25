import { relative } from 'node:path';
import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import { readLines, sameLines, type LineSource } from '../../markers/lines';
import type { ConflictAnalysis } from '../../merge/analysis';
import { buildDeck } from '../../slides/deck';
import type { PlacedConflict } from '../../slides/remembered/key';
import { withRemembered } from '../../slides/remembered/slide';
import { situate } from '../../slides/situation';
import type { Precedent, Slide } from '../../slides/slide';
import type { Repository } from '../../vcs/repository';
import { DisposableOwner } from '../platform/disposableOwner';
import { filesWithTabs } from '../platform/editors';
import { linesOf } from '../platform/text';
import type { DocumentConflicts } from './documentConflicts';
import type { ResolutionStore } from './resolutionStore';
import type { VersionCache } from './versionCache';

interface Resolution extends Omit<Precedent, 'sameFile'> {
  uri: string;
  repository: Repository | undefined;
  /** How many conflicts just like it the file had left. One more than that means that this one is back. */
  copiesLeft: number;
  /** Takes it out of the store. */
  takeBack?: () => void;
}

const MOST_PRECEDENTS = 50;

/** `height` is the number of lines that stand in the conflict's place in `text`. */
function placed(
  { root }: Repository,
  { uri }: vscode.TextDocument,
  conflict: Conflict,
  text: LineSource,
  height: number,
): PlacedConflict {
  const [above, below] = [conflict.startLine - 1, conflict.startLine + height].map((line) =>
    readLines(text, line, line + 1).at(0),
  );
  return { sides: conflict.sides, path: relative(root, uri.fsPath), above, below };
}

function countCopies({ ours, theirs, found }: Conflict, conflicts: Conflict[]): number {
  const isCopy = (other: Conflict): boolean =>
    sameLines(other.found, found) || (sameLines(other.ours, ours) && sameLines(other.theirs, theirs));
  return conflicts.filter(isCopy).length;
}

/** Builds decks, taking into account how the user has resolved the other conflicts of the merge, and this one before. */
export class Decks extends DisposableOwner {
  private resolutions: Resolution[] = [];
  /** How many conflicts each document had after its last resolution. More than that means that some are back. */
  private readonly counts = new WeakMap<vscode.TextDocument, number>();

  constructor(
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
    private readonly store: ResolutionStore,
  ) {
    super();
    this.own(vscode.workspace.onDidChangeTextDocument((event) => this.forgetUndone(event)));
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
    const situation = situate(
      analysis,
      text,
      vscode.workspace.asRelativePath(document.uri, false),
      precedents,
      versions,
    );
    const deck = buildDeck(situation, order);
    const { conflict } = analysis;
    const before =
      repository &&
      this.store.recall(repository.root, placed(repository, document, conflict, text, conflict.found.length));
    return before ? withRemembered(deck, order, situation, before) : deck;
  }

  /** Call it once the lines are in the document. */
  remember(document: vscode.TextDocument, { conflict }: ConflictAnalysis, lines: string[]): void {
    const uri = document.uri.toString();
    const repository = this.versionCache.known(document)?.repository;
    const takeBack =
      repository &&
      this.store.remember(
        repository.root,
        placed(repository, document, conflict, linesOf(document), lines.length),
        lines,
      );
    const conflicts = this.documents.conflictsOf(document).all();
    const earlier = this.resolutions.slice(1 - MOST_PRECEDENTS);
    this.resolutions = [
      ...earlier,
      { uri, repository, conflict, lines, copiesLeft: countCopies(conflict, conflicts), takeBack },
    ];
    this.counts.set(document, conflicts.length);
  }

  /** A repository's precedents end with its merge. */
  forget(repository: Repository): void {
    this.resolutions = this.resolutions.filter((past) => past.repository !== repository);
  }

  /** Those of a file outside any repository end with its tab. */
  private forgetClosed(): void {
    const open = filesWithTabs();
    this.resolutions = this.resolutions.filter((past) => past.repository ?? open.has(past.uri));
  }

  /** A conflict that is back in its place says nothing about how it should be resolved. */
  private forgetUndone({ document, reason }: vscode.TextDocumentChangeEvent): void {
    const before = this.counts.get(document);
    if (before === undefined) return;
    if (this.documents.conflictsOf(document).count <= before) return;
    const conflicts = this.documents.conflictsOf(document).all();
    this.counts.set(document, conflicts.length);
    const uri = document.uri.toString();
    const back = this.resolutions.filter(
      (past) => past.uri === uri && countCopies(past.conflict, conflicts) > past.copiesLeft,
    );
    this.resolutions = this.resolutions.filter((past) => !back.includes(past));
    // A conflict also comes back with a new try at the merge, which is what the store is for.
    if (reason === vscode.TextDocumentChangeReason.Undo) for (const { takeBack } of back.reverse()) takeBack?.();
  }
}
