import * as vscode from 'vscode';
import { lineAfter } from '../../markers/conflict';
import type { ConflictIndex } from '../../markers/conflictIndex';
import type { LineRange } from '../../markers/lines';
import { focusEditor } from '../lock/keyboard';
import { holdKeys } from '../lock/keys';
import { neighbour, type Step } from '../lock/navigator';
import { putCursor, showFile } from '../platform/editors';
import { mention } from '../platform/messages';
import { isNotebookFile } from '../platform/notebooks';
import { setting } from '../platform/settings';
import { rangeOfConflict } from '../platform/text';
import { editorFor, fileArgument, flag, type Args } from './arguments';
import type { NotebookCommands } from './notebooks';
import type { SlideCommands } from './slides';
import type { Parts } from './parts';

/** The conflict that holds the cursor, or else no lines. */
function aroundCursor(conflicts: ConflictIndex, editor: vscode.TextEditor): LineRange {
  const { line } = editor.selection.active;
  const index = conflicts.indexAt(line);
  const conflict = index === undefined ? undefined : conflicts.at(index);
  return conflict ? { start: conflict.startLine, end: lineAfter(conflict) } : { start: line, end: line };
}

function sayNoNeighbour(conflicts: ConflictIndex, step: Step): void {
  if (conflicts.count === 0) mention(vscode.l10n.t('This file has no conflicts.'));
  else mention(step === 1 ? vscode.l10n.t('No conflict below.') : vscode.l10n.t('No conflict above.'));
}

/** The commands that choose a conflict: to lock it, or to move the cursor there. */
export class NavigationCommands {
  constructor(
    private readonly parts: Parts<
      'documents' | 'versionCache' | 'controller' | 'files' | 'finisher' | 'navigator' | 'jujutsu'
    >,
    private readonly slides: SlideCommands,
    private readonly notebooks: NotebookCommands,
  ) {}

  async lock(args: Args): Promise<void> {
    const { controller, files } = this.parts;
    void holdKeys();
    focusEditor();
    if (typeof args.id === 'number') return this.parts.navigator.lockNamed(await editorFor(args), { id: args.id });
    if (args.line !== undefined)
      return this.parts.navigator.lockNamed(await editorFor(args), { line: Number(args.line) });
    const notebook = this.notebookMeant(args);
    if (notebook && (await this.notebooks.lockFirstOf([notebook]))) return;
    const editor = notebook ? undefined : args.uri ? await editorFor(args) : vscode.window.activeTextEditor;
    const held = controller.current;
    if (held && !(editor && controller.countLeft(editor.document).total > 0)) {
      held.editor = await showFile(held.document.uri);
      return;
    }
    if (editor && (await this.parts.navigator.lockAtCursor(editor))) return;
    await files.refresh();
    if (!files.listed && (await this.parts.jujutsu.sayNextStep())) return;
    if (!files.listed && (await this.parts.jujutsu.startOnEarliest())) await files.refresh();
    // Markers shorter than seven are recognised only once the repository has given their size.
    if (editor && files.at(editor.document.uri)?.repository) {
      await this.parts.versionCache.wait(editor.document);
      if (await this.parts.navigator.lockAtCursor(editor)) return;
    }
    const others = files.withConflicts();
    if (editor && others.length > 0) await this.parts.finisher.explainIfNotReady(editor.document.uri);
    if (!(await this.notebooks.lockFirstOf(others))) await this.parts.finisher.finishRemainingFiles();
  }

  /** The notebook with conflicts that `lock` was called for, unless the cursor is in a cell, or a lock in its JSON. */
  private notebookMeant(args: Args): vscode.Uri | undefined {
    const { activeTextEditor: editor, tabGroups } = vscode.window;
    const named = fileArgument(args, 'uri');
    if (named) return isNotebookFile(named) ? named : undefined;
    if (!editor) {
      const input = tabGroups.activeTabGroup.activeTab?.input;
      return input instanceof vscode.TabInputNotebook && this.parts.files.at(input.uri)?.left ? input.uri : undefined;
    }
    const { document } = editor;
    const isMeant = this.notebooks.prefersCells(document) && !this.parts.controller.lockIn(document);
    return isMeant && this.parts.files.at(document.uri)?.left ? document.uri : undefined;
  }

  async lockNeighbour(args: Args, step: Step): Promise<void> {
    const [wrap, restore, lockCurrent] = ['wrap', 'restore', 'lockCurrent'].map((name) => flag(args, name));
    const editor = await editorFor(args);
    const conflicts = (): ConflictIndex => this.parts.documents.conflictsOf(editor.document);
    const held = this.parts.controller.current;
    const here = held?.document === editor.document ? held : undefined;
    if (here && !restore) await this.slides.keepShown(here);
    else await this.parts.controller.restore();
    const from = here?.lines ?? aroundCursor(conflicts(), editor);
    const current = lockCurrent && from.end > from.start && conflicts().indexAt(from.start) !== undefined;
    if (current) await this.parts.navigator.lockFrom(editor, from.start);
    else if (!(await this.parts.navigator.lockNeighbourOf(editor, from, step, wrap ?? setting('wrap'))))
      sayNoNeighbour(conflicts(), step);
  }

  async goToNeighbour(args: Args, step: Step): Promise<void> {
    const wrap = flag(args, 'wrap') ?? setting('wrap');
    const editor = await editorFor(args);
    const { controller, documents } = this.parts;
    // A lock would pull the cursor straight back.
    if (controller.current?.editor === editor && setting('confineCursor')) await controller.restore();
    await this.parts.versionCache.waitBriefly(editor.document);
    const conflicts = documents.conflictsOf(editor.document);
    const conflict = neighbour(conflicts, aroundCursor(conflicts, editor), step, wrap);
    if (conflict) putCursor(editor, rangeOfConflict(editor.document, conflict));
    else sayNoNeighbour(conflicts, step);
  }
}
