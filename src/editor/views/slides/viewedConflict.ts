import * as vscode from 'vscode';
import { slideNumber } from '../../../lock/state';
import { lineAfter } from '../../../markers/conflict';
import { type LineRange, readLines, sameLines } from '../../../markers/lines';
import type { ConflictAnalysis } from '../../../merge/analysis';
import type { Slide } from '../../../slides/slide';
import type { Decks } from '../../documents/decks';
import type { DocumentConflicts } from '../../documents/documentConflicts';
import type { FileVersions } from '../../documents/fileVersions';
import type { VersionCache } from '../../documents/versionCache';
import type { ActiveLock } from '../../lock/activeLock';
import type { SlideController } from '../../lock/controller';
import { DisposableOwner } from '../../platform/disposableOwner';
import { onDidChangeNews, runningStep } from '../../platform/news';
import { setting } from '../../platform/settings';
import { linesOf } from '../../platform/text';
import { EditedLines } from './editedLines';

/** The conflict that the Slides view is about. */
export interface Viewed {
  /** Why: it is locked, has the cursor, was accepted for editing, or was left for the place that its lines moved to. */
  reason: 'locked' | 'cursor' | 'editing' | 'moved';
  document: vscode.TextDocument;
  analysis: ConflictAnalysis;
  /** Where it stands now. */
  lines: LineRange;
  /** What stands there in place of the markers. */
  resolution?: string[];
  deck?: Slide[];
  /** Which slide of the deck is shown, from 1. */
  slide?: number;
  /** The name of what is shown, if that is a resolution which the deck lacks. */
  unlisted?: string;
}

interface Kept {
  reason: 'editing' | 'moved';
  document: vscode.TextDocument;
  analysis: ConflictAnalysis;
  place: EditedLines;
  /** Where the user went. The view moves on when they go to another file, or into another conflict. */
  destination: { document: vscode.TextDocument; conflictId?: number };
}

/** Chooses the conflict for the Slides view: the lock's, else the one that it was told to stay on, else the cursor's. */
export class ViewedConflict extends DisposableOwner {
  private kept: Kept | undefined;
  private lastAtCursor: { id: number; known?: FileVersions; viewed: Viewed } | undefined;
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
    private readonly decks: Decks,
    private readonly controller: SlideController,
  ) {
    super();
    const change = (): void => this.changed.fire();
    this.own(
      controller.onDidLock(() => (this.kept = this.lastAtCursor = undefined)),
      // A step such as marking is about the whole merge.
      onDidChangeNews(() => runningStep() && (this.kept = undefined)),
      controller.onDidChange(change),
      versionCache.onDidUpdate(change),
      documents.onDidChange(change),
      vscode.window.onDidChangeTextEditorSelection(() => controller.current ?? change()),
      vscode.window.onDidChangeActiveTextEditor(change),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document !== this.kept?.document) return;
        for (const { range, text } of contentChanges) this.kept.place.follow(range.start.line, range.end.line, text);
      }),
    );
  }

  get current(): Viewed | undefined {
    const lock = this.controller.current;
    if (!lock) return this.stillKept() ?? this.atCursor();
    const { document, analysis, lines, shown, deck } = lock;
    const slide = deck && slideNumber(shown, analysis.conflict, deck);
    const resolution = shown.kind === 'slide' ? shown.lines : undefined;
    const unlisted = deck && resolution && !slide ? shown.label : undefined;
    return { reason: 'locked', document, analysis, lines, resolution, deck, slide, unlisted };
  }

  /** Stays on a conflict that is no longer locked, for as long as the user works where the cursor is now. */
  stayOn(
    { document, analysis, lines }: Pick<ActiveLock, 'document' | 'analysis' | 'lines'>,
    reason: Kept['reason'],
  ): void {
    const editor = vscode.window.activeTextEditor;
    const destination = { document: editor?.document ?? document, conflictId: editor && this.idAtCursor(editor) };
    this.kept = { reason, document, analysis, place: new EditedLines(linesOf(document), lines), destination };
    this.changed.fire();
  }

  private idAtCursor({ document, selection }: vscode.TextEditor): number | undefined {
    const conflicts = this.documents.conflictsOf(document);
    const index = conflicts.indexAt(selection.active.line);
    return index === undefined ? undefined : conflicts.idAt(index);
  }

  private stillKept(): Viewed | undefined {
    if (!this.kept) return undefined;
    const { reason, document, analysis, place, destination } = this.kept;
    const editor = vscode.window.activeTextEditor;
    const inConflict = editor && this.idAtCursor(editor);
    const movedOn =
      editor?.document !== destination.document ||
      (inConflict !== undefined && (reason === 'editing' || inConflict !== destination.conflictId));
    if (movedOn || document.isClosed) return (this.kept = undefined);
    const text = linesOf(document);
    const lines = place.rangeIn(text);
    const hasMarkers = this.documents.conflictsOf(document).indexesIn(lines).length > 0;
    const resolution = hasMarkers ? undefined : readLines(text, lines.start, lines.end);
    return { reason, document, analysis, lines, resolution };
  }

  private atCursor(): Viewed | undefined {
    const editor = vscode.window.activeTextEditor;
    const conflicts = editor && this.documents.conflictsOf(editor.document);
    const index = editor && conflicts?.indexAt(editor.selection.active.line);
    if (!editor || !conflicts || index === undefined) return (this.lastAtCursor = undefined);
    const { document } = editor;
    const [conflict, id, known] = [conflicts.at(index), conflicts.idAt(index), this.versionCache.known(document)];
    const lines = { start: conflict.startLine, end: lineAfter(conflict) };
    const last = this.lastAtCursor;
    const isSame = last?.id === id && last.known === known && last.viewed.document === document;
    if (isSame && sameLines(last.viewed.analysis.conflict.found, conflict.found)) return { ...last.viewed, lines };
    const analysis = this.versionCache.analyzeForDisplay(document, index);
    const hasDeck = known && !analysis.conflict.ambiguous;
    const deck = hasDeck ? this.decks.build(document, analysis, linesOf(document), setting('slideOrder')) : undefined;
    this.lastAtCursor = { id, known, viewed: { reason: 'cursor', document, analysis, lines, deck } };
    return this.lastAtCursor.viewed;
  }
}
