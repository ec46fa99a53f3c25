import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { afterText, changeBetween, keystrokeOf, linesBefore, retype } from '../../lock/keystrokes';
import type { Keystroke, NearbyLines } from '../../lock/keystrokes';
import type { TextChange, TextPosition } from '../../lock/regionEdits';
import { readLines } from '../../markers/lines';
import { DisposableOwner } from '../platform/disposableOwner';
import { isVisible } from '../platform/editors';
import { report } from '../platform/messages';
import { linesOf, textIn } from '../platform/text';
import { changedRefusal, isOwnEdit, isOwnUndo, preview, write } from '../platform/writer';

/** How many lines beyond the selection one key may change. */
const REACH = 5;
const MOST_SELECTED_LINES = 5000;
/** Typing is moved only in a pause. VS Code would refuse the edit before, and the user should see what they type. */
const PAUSE_MS = 400;
/** An input method's later steps need not move the cursor, so what follows typing this soon counts as typing too. */
const COMPOSING_MS = 2000;

/** Changes at the cursor that are in the document, and that the lock has not been told of. */
interface Withheld {
  editor: vscode.TextEditor;
  events: vscode.TextDocumentChangeEvent[];
  before: NearbyLines[];
  /** Known to be the user's typing, and no edit from elsewhere. */
  isTyped: boolean;
}

/** What the user has typed since `e` or `q`, while that key awaits the end of its turn. */
export interface TypedAhead {
  keystrokes: Keystroke[];
  cursor: TextPosition;
  /** How many of the keystrokes have been taken out of the document again. */
  takenBack: number;
  /** The text or the cursor was not yet as the key leaves it, so the keystrokes must be made again. */
  isMisplaced: boolean;
}

/** When this settles, every event from before the call has arrived. */
function roundTrip(): Thenable<unknown> {
  return vscode.commands.executeCommand('noop');
}

function allLines({ document }: vscode.TextEditor): string[] {
  return textIn(document).split('\n');
}

function linesNear(document: vscode.TextDocument, selections: readonly vscode.Selection[]): NearbyLines | undefined {
  const end = Math.min(Math.max(...selections.map((it) => it.end.line)) + 1 + REACH, document.lineCount);
  const above = Math.max(Math.min(end, ...selections.map((it) => it.start.line)) - REACH, 0);
  if (end - above > MOST_SELECTED_LINES) return undefined;
  return { above, lines: readLines(linesOf(document), above, end), below: document.lineCount - end };
}

/** Gives a document these lines, as an undo step of its own. False if more typing came first. */
async function rewrite(editor: vscode.TextEditor, lines: string[], selection: vscode.Selection): Promise<boolean> {
  const { document } = editor;
  const { version } = document;
  const change = changeBetween(allLines(editor), lines);
  if (!change) {
    if (isVisible(editor)) editor.selection = selection;
    return true;
  }
  const { start, end } = change.range;
  const replacement = { range: new vscode.Range(start.line, 0, end.line, end.character), text: change.text };
  const applied = await (isVisible(editor)
    ? preview(editor, replacement, true, selection)
    : write(document, [replacement]));
  if (!applied && document.version === version) throw changedRefusal(document);
  return applied;
}

/**
 * Keeps the user's typing apart from the lock's edits. Only the window knows what a key types, so characters go into
 * the document and are read from there. Those typed into a lock are taken back. Those typed after `e` or `q` stay,
 * and are moved only if they overtook an edit of ours.
 */
export class Typing extends DisposableOwner {
  /** The active editor as the window last reported it. `editor.selections` runs ahead once we have set it. */
  private seen: { editor: vscode.TextEditor; selections: readonly vscode.Selection[]; near?: NearbyLines } | undefined;
  /** Where each editor's cursor would be without the typing. */
  private readonly homes = new WeakMap<vscode.TextEditor, vscode.Selection>();
  private readonly withheld = new Map<vscode.TextDocument, Withheld>();
  private readonly hidden = new WeakSet<vscode.TextDocumentChangeEvent>();
  private readonly waiting = new Set<TypedAhead>();
  private recording: TypedAhead | undefined;
  private typedAt = 0;
  private strayedAt = -Infinity;
  private takingBack: 'waiting' | 'writing' | undefined;
  private readonly strayed = this.own(new vscode.EventEmitter<string>());
  private readonly passedOn = this.own(new vscode.EventEmitter<vscode.TextDocumentChangeEvent[]>());
  /** This text was typed into a lock, and awaits `takeBack`. */
  readonly onDidStray = this.strayed.event;
  /** Changes that were withheld stay in the document after all. */
  readonly onDidPassOn = this.passedOn.event;

  constructor(private readonly hasLockedKeys: (editor: vscode.TextEditor) => boolean) {
    super();
    this.own(
      vscode.window.onDidChangeActiveTextEditor((editor) => this.onEditor(editor)),
      vscode.window.onDidChangeTextEditorSelection((event) => this.onSelection(event)),
      vscode.workspace.onDidChangeTextDocument((event) => this.onChange(event)),
    );
    this.onEditor(vscode.window.activeTextEditor);
  }

  /** `e` or `q` has been pressed, and its turn is not over. */
  get isAhead(): boolean {
    return this.waiting.size > 0;
  }

  /** The document holds changes that the lock has not been told of. */
  get isInText(): boolean {
    return this.withheld.size > 0;
  }

  withholds(event: vscode.TextDocumentChangeEvent): boolean {
    return this.hidden.has(event);
  }

  /** One of our keys has arrived, so the window has the locked keys on. */
  noteKey(): void {
    this.recording = undefined;
    this.strayedAt = -Infinity;
  }

  /** `e` or `q` has arrived, and has turned the locked keys off. `settle` must follow at the end of its turn. */
  record(): TypedAhead {
    const cursor = this.seen?.selections[0].active ?? new vscode.Position(0, 0);
    this.recording = { keystrokes: [], cursor, takenBack: 0, isMisplaced: this.isInText };
    this.waiting.add(this.recording);
    return this.recording;
  }

  /** Leaves what was typed ahead at the cursor of `editor`. Without one, the lock has not ended, and it is dropped. */
  async settle(ahead: TypedAhead, editor: vscode.TextEditor | undefined): Promise<void> {
    try {
      await roundTrip();
      while (ahead.isMisplaced || !editor) {
        await this.takeBack();
        if (!editor || ahead.keystrokes.length === 0) break;
        const { lines, cursor } = retype(allLines(editor), this.homeIn(editor).active, ahead.keystrokes);
        const position = new vscode.Position(cursor.line, cursor.character);
        if (await rewrite(editor, lines, new vscode.Selection(position, position))) break;
      }
    } finally {
      this.waiting.delete(ahead);
      if (this.recording === ahead) this.recording = undefined;
      if (!this.isAhead) this.passOnAll();
    }
  }

  /** Takes the typing out of the documents. It comes before each edit of a lock, inside the command queue. */
  async takeBack(): Promise<void> {
    try {
      while (this.isInText) await this.tryTakingBack();
    } catch (error) {
      this.passOnAll();
      throw error;
    } finally {
      this.takingBack = undefined;
    }
  }

  private async tryTakingBack(): Promise<void> {
    this.takingBack = 'waiting';
    await roundTrip();
    while (this.isAhead && performance.now() - this.typedAt < PAUSE_MS) await sleep(PAUSE_MS / 8);
    const first = [...this.withheld.values()].at(0);
    if (!first?.isTyped) return;
    const { editor, before } = first;
    this.takingBack = 'writing';
    const { version } = editor.document;
    if (!(await rewrite(editor, linesBefore(allLines(editor), before), this.homeIn(editor)))) return;
    if (editor.document.version === version) this.noteTakenBack(editor.document);
    // While suggestions for the typing are listed, the locked keys are off.
    await vscode.commands.executeCommand('hideSuggestWidget');
  }

  private noteTakenBack(document: vscode.TextDocument): void {
    this.withheld.delete(document);
    for (const ahead of this.waiting) ahead.takenBack = ahead.keystrokes.length;
    this.noteMisplaced();
  }

  private noteMisplaced(): void {
    for (const ahead of this.waiting) ahead.isMisplaced ||= ahead.keystrokes.length > 0;
  }

  private homeIn(editor: vscode.TextEditor): vscode.Selection {
    return this.homes.get(editor) ?? editor.selection;
  }

  private look(editor: vscode.TextEditor, selections: readonly vscode.Selection[]): void {
    this.seen = { editor, selections, near: linesNear(editor.document, selections) };
  }

  private onEditor(editor: vscode.TextEditor | undefined): void {
    // While we only wait, it is the user who has gone elsewhere.
    if (this.takingBack) this.recording = undefined;
    this.noteMisplaced();
    this.seen = undefined;
    if (!editor) return;
    this.look(editor, editor.selections);
    if (!this.withheld.has(editor.document)) this.homes.set(editor, editor.selection);
    if (this.recording) this.recording.cursor = editor.selection.active;
  }

  private onSelection({ textEditor: editor, selections, kind }: vscode.TextEditorSelectionChangeEvent): void {
    const { Keyboard, Mouse, Command } = vscode.TextEditorSelectionChangeKind;
    if (editor !== this.seen?.editor) return void this.homes.set(editor, selections[0]);
    this.look(editor, selections);
    if (kind === Mouse) this.recording = undefined;
    if (kind === Command) this.noteMisplaced();
    const withheld = this.withheld.get(editor.document);
    const { active } = selections[0];
    if (kind === Keyboard && this.recording) this.note({ range: { start: active, end: active }, text: '' });
    else if (kind === Command || !withheld) this.homes.set(editor, selections[0]);
    if (this.recording) this.recording.cursor = active;
    if (kind === Keyboard && withheld && !withheld.isTyped) this.noteStray(withheld);
  }

  private onChange(event: vscode.TextDocumentChangeEvent): void {
    const { document } = event;
    if (event.contentChanges.length === 0) return;
    if (isOwnEdit(event) && this.takingBack === 'writing') {
      this.hidden.add(event);
      this.noteTakenBack(document);
    } else if (isOwnEdit(event) || isOwnUndo(event)) {
      this.noteMisplaced();
      // An Undo of ours that typing overtook has undone that typing instead.
      if (isOwnEdit(event) || !this.withheld.has(document) || !this.withhold(event)) this.passOn(document);
    } else if (!this.withholdIfTyping(event)) {
      this.passOn(document);
    }
    if (document === this.seen?.editor.document) this.look(this.seen.editor, this.seen.selections);
  }

  private withholdIfTyping(event: vscode.TextDocumentChangeEvent): boolean {
    const { seen, recording } = this;
    if (!seen || event.reason !== undefined || !(recording ?? this.hasLockedKeys(seen.editor))) return false;
    const atCursor = ({ range }: TextChange): boolean =>
      seen.selections.some(({ start, end }) => range.start.line <= end.line && range.end.line >= start.line);
    const withheld = event.contentChanges.some(atCursor) && this.withhold(event);
    if (!withheld) return false;
    this.typedAt = performance.now();
    for (const ahead of this.waiting) ahead.isMisplaced ||= ahead !== recording;
    if (recording) {
      withheld.isTyped = true;
      event.contentChanges.forEach((change) => this.note(change));
    } else if (this.typedAt - this.strayedAt < COMPOSING_MS) {
      this.noteStray(withheld);
    } else if (!withheld.isTyped) {
      // If it was typed, the cursor's move says so at once.
      roundTrip().then(() => withheld.isTyped || this.passOn(event.document), report);
    }
    return true;
  }

  /** Undefined if the change could not be taken back, because it goes beyond the lines that are known. */
  private withhold(event: vscode.TextDocumentChangeEvent): Withheld | undefined {
    const { editor, near } = this.seen ?? {};
    if (editor?.document !== event.document || !near) return undefined;
    const isNear = ({ range }: TextChange): boolean =>
      range.start.line >= near.above && range.end.line < near.above + near.lines.length;
    if (!event.contentChanges.every(isNear)) return undefined;
    const withheld = this.withheld.get(event.document) ?? { editor, events: [], before: [], isTyped: false };
    withheld.events.push(event);
    withheld.before.push(near);
    this.withheld.set(event.document, withheld);
    this.hidden.add(event);
    return withheld;
  }

  private note(change: TextChange): void {
    const { recording, seen } = this;
    if (!recording || !seen?.near) return;
    const { start } = change.range;
    const line = seen.near.lines.at(start.line - seen.near.above);
    recording.keystrokes.push(keystrokeOf(recording.cursor, change, line?.length));
    recording.cursor = afterText(start, change.text);
  }

  private noteStray(withheld: Withheld): void {
    withheld.isTyped = true;
    this.strayedAt = performance.now();
    this.strayed.fire(withheld.events.at(-1)?.contentChanges[0].text ?? '');
  }

  private passOnAll(): void {
    for (const document of [...this.withheld.keys()]) this.passOn(document);
  }

  private passOn(document: vscode.TextDocument): void {
    const withheld = this.withheld.get(document);
    if (!withheld) return;
    this.withheld.delete(document);
    // What stays in the document must not be typed a second time.
    for (const ahead of this.waiting) ahead.keystrokes.length = ahead.takenBack;
    this.recording = undefined;
    this.passedOn.fire(withheld.events);
  }
}
