import * as vscode from 'vscode';
import type { ConflictIndex } from '../../markers/conflictIndex';
import type { LineRange } from '../../markers/lines';
import { sectionNames } from '../../slides/content';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { VersionCache } from '../documents/versionCache';
import type { ActiveLock } from '../lock/activeLock';
import type { SlideController } from '../lock/controller';
import { LOCK_KEY } from '../lock/keys';
import { DisposableOwner } from '../platform/disposableOwner';
import { withoutIcons } from '../platform/messages';
import { onDidChangeSettings, PREFIX, setting } from '../platform/settings';
import { Debouncer } from '../platform/timing';
import { coversView, linesInView } from '../platform/viewport';
import { fileLenses } from './fileLenses';
import type { SlideErrors } from './slideErrors';
import { describeContent, describeSlide } from './wording';

type Button = [title: string, command: string, args?: object, tooltip?: string];

/** Each lens slows every edit of its file, so past this many conflicts only those near the screen get them. */
const MOST_DRAWN_WHOLE = 30;
const MARGIN = 200;

function row(line: number, buttons: Button[], target: object): vscode.CodeLens[] {
  return buttons.map(([title, name, args, tooltip]) => {
    const command = { title, tooltip, command: `${PREFIX}.${name}`, arguments: [{ ...args, ...target }] };
    return new vscode.CodeLens(new vscode.Range(line, 0, line, 0), command);
  });
}

/** One row above each conflict, and the slide controls above the locked one. */
export class Lenses extends DisposableOwner implements vscode.CodeLensProvider {
  /** The lines that have lenses, in documents where not all do. */
  private readonly drawn = new WeakMap<vscode.TextDocument, LineRange[]>();
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeCodeLenses = this.changed.event;

  constructor(
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
    private readonly controller: SlideController,
    private readonly errors: SlideErrors,
  ) {
    super();
    const redraw = this.own(new Debouncer(() => this.changed.fire(), 0));
    const request = (): void => redraw.request();
    // VS Code drops a pending refresh when the editor loses the focus, which would leave a dead lock's controls.
    const again = this.own(new Debouncer(request, 1000));
    const follow = (editor: vscode.TextEditor): void => {
      const drawn = this.drawn.get(editor.document);
      if (drawn && !coversView(drawn, editor)) request();
    };
    this.own(
      vscode.languages.registerCodeLensProvider('*', this),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => follow(textEditor)),
      vscode.window.onDidChangeVisibleTextEditors((editors) => editors.forEach(follow)),
      controller.onDidChange(request),
      controller.onDidUnlock(() => again.request()),
      controller.onDidLock(() => again.dispose()),
      versionCache.onDidUpdate(request),
      errors.onDidChange(request),
      onDidChangeSettings(request),
    );
  }

  provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
    if (!setting('codeLens.enabled')) return [];
    const { controller, documents } = this;
    const conflicts = documents.conflictsOf(document);
    const lock = controller.lockIn(document);
    const isLocked = (line: number): boolean => !!lock && line >= lock.lines.start && line < lock.lines.end;
    const indexes = new Set(this.linesToDraw(document, conflicts).flatMap((lines) => conflicts.indexesIn(lines)));
    const rows = [...indexes]
      .filter((index) => !isLocked(conflicts.at(index).startLine))
      .flatMap((index) => this.conflictRow(document, conflicts, index));
    if (lock) return [...this.lockRow(lock), ...rows];
    return conflicts.count > 0 ? [...fileLenses(document), ...rows] : [];
  }

  private linesToDraw(document: vscode.TextDocument, conflicts: ConflictIndex): LineRange[] {
    this.drawn.delete(document);
    if (conflicts.count <= MOST_DRAWN_WHOLE) return [{ start: 0, end: document.lineCount }];
    const editors = vscode.window.visibleTextEditors.filter((editor) => editor.document === document);
    const inView = editors.flatMap((editor) => linesInView(editor, MARGIN));
    const lines = inView.length > 0 ? inView : [{ start: 0, end: MARGIN }];
    this.drawn.set(document, lines);
    return lines;
  }

  private conflictRow(document: vscode.TextDocument, conflicts: ConflictIndex, index: number): vscode.CodeLens[] {
    const { conflict } = this.versionCache.analyzeForDisplay(document, index);
    const take = (title: string, content: string): Button => [title, 'resolve', { content }, describeContent(content)];
    const names = sectionNames(conflict).map((name) => take(vscode.l10n.t(name), name));
    names.splice(conflict.sides.length, 0, take(vscode.l10n.t('both'), 'ours theirs'));
    const tooltip = vscode.l10n.t('Lock this conflict and flip through its resolutions');
    const slides: Button = [vscode.l10n.t('slides ({0})', LOCK_KEY), 'lock', {}, tooltip];
    return row(conflict.startLine, [slides, ...names], { uri: document.uri, id: conflicts.idAt(index) });
  }

  private lockRow(lock: ActiveLock): vscode.CodeLens[] {
    const { position, title, cautions, remark } = describeSlide(lock);
    const warnings = [...cautions, this.errors.words].filter(Boolean);
    // The buttons come first, so that they stay under the pointer while the slide's name changes.
    const buttons: Button[] = [
      [`‹ ${vscode.l10n.t('previous')}`, 'previousSlide'],
      [`${vscode.l10n.t('next')} ›`, 'nextSlide'],
      [vscode.l10n.t('accept'), 'acceptAndNext'],
      [vscode.l10n.t('quit'), 'quit'],
      [withoutIcons([position, title, remark].filter(Boolean).join(' · ')), 'info'],
    ];
    if (warnings.length > 0) buttons.push([withoutIcons(`⚠ ${warnings.join(' · ')}`), 'compare']);
    return row(lock.lines.start, buttons, { lock: lock.id });
  }
}
