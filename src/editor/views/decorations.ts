import * as vscode from 'vscode';
import type { ConflictIndex } from '../../markers/conflictIndex';
import type { LineRange } from '../../markers/lines';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { VersionCache } from '../documents/versionCache';
import type { SlideController } from '../lock/controller';
import { DisposableOwner } from '../platform/disposableOwner';
import type { CommandQueue } from '../platform/queue';
import { Debouncer } from '../platform/timing';
import { coversView, linesInView } from '../platform/viewport';
import { Painting } from './painting';
import { renderOptions, type DecorationStyle } from './styles';
import { describeSlide } from './wording';

const MARGIN = 100;
const TYPING_MS = 100;
const RULER_MS = 400;
/** About as many marks as an overview ruler can tell apart. */
const MOST_RULER_MARKS = 200;

interface Drawn {
  views: LineRange[];
  styles: DecorationStyle[];
}

/** Colours the conflicts near the screen, and marks those of the whole file in the overview ruler. */
export class Decorations extends DisposableOwner {
  private readonly types = new Map<DecorationStyle, vscode.TextEditorDecorationType>();
  private readonly drawn = new WeakMap<vscode.TextEditor, Drawn>();
  private readonly rulers = new WeakMap<
    vscode.TextEditor,
    { conflicts: ConflictIndex; count: number; styles: DecorationStyle[] }
  >();

  constructor(
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
    private readonly controller: SlideController,
    queue: CommandQueue,
  ) {
    super();
    const each = (draw: (editor: vscode.TextEditor) => void) => (): void =>
      vscode.window.visibleTextEditors.forEach(draw);
    const text = this.own(
      new Debouncer(
        each((editor) => this.draw(editor)),
        TYPING_MS,
      ),
    );
    const ruler = this.own(
      new Debouncer(
        each((editor) => this.drawRuler(editor)),
        RULER_MS,
      ),
    );
    const request = (delay?: number): void => {
      text.request(delay);
      ruler.request();
    };
    this.own(
      documents.onDidChange(() => request()),
      controller.onDidChange(() => request(0)),
      queue.onDidBecomeIdle(() => request(0)),
      versionCache.onDidUpdate(() => request(0)),
      vscode.window.onDidChangeVisibleTextEditors(() => request(0)),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        if (!coversView(this.drawn.get(textEditor)?.views ?? [], textEditor)) text.request(0);
      }),
    );
    request(0);
  }

  private draw(editor: vscode.TextEditor): void {
    const { controller, documents, versionCache } = this;
    const { document } = editor;
    const lock = controller.lockIn(document);
    if (lock && this.controller.isChanging) return; // The command's end draws again.
    const conflicts = documents.conflictsOf(document);
    const views = linesInView(editor, MARGIN);
    const painting = new Painting(document);
    for (const index of new Set(views.flatMap((view) => conflicts.indexesIn(view)))) {
      const parsed = conflicts.at(index);
      const isLocked = lock?.shown.kind === 'found' && lock.region.startLine === parsed.startLine;
      const conflict = isLocked ? lock.conflictInPlace : versionCache.analyzeForDisplay(document, index).conflict;
      const reversed = lock?.shown.kind === 'markers' && lock.region.startLine === parsed.startLine;
      painting.conflict(conflict, reversed ? undefined : versionCache.operation(document, conflict));
    }
    if (lock) painting.lock(lock, describeSlide(lock).title, views);
    this.drawn.set(editor, { views, styles: this.apply(editor, painting, this.drawn.get(editor)?.styles) });
  }

  /** Marks move with the text by themselves, so they are set again only when conflicts come or go. */
  private drawRuler(editor: vscode.TextEditor): void {
    const conflicts = this.documents.conflictsOf(editor.document);
    const { count } = conflicts;
    const before = this.rulers.get(editor);
    if (before?.conflicts === conflicts && before.count === count) return;
    const painting = new Painting(editor.document);
    const linesPerMark = editor.document.lineCount / MOST_RULER_MARKS;
    for (let index = 0; index < count;) {
      const conflict = conflicts.at(index);
      painting.ruler(conflict);
      index = Math.max(index + 1, conflicts.indexFrom(conflict.startLine + linesPerMark));
    }
    this.rulers.set(editor, { conflicts, count, styles: this.apply(editor, painting, before?.styles) });
  }

  /** Gives the styles that are now in use. */
  private apply(
    editor: vscode.TextEditor,
    { decorations }: Painting,
    before: DecorationStyle[] = [],
  ): DecorationStyle[] {
    for (const style of new Set([...before, ...decorations.keys()])) {
      const type =
        this.types.get(style) ?? this.own(vscode.window.createTextEditorDecorationType(renderOptions(style)));
      this.types.set(style, type);
      editor.setDecorations(type, decorations.get(style) ?? []);
    }
    return [...decorations.keys()];
  }
}
