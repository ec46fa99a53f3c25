import * as vscode from 'vscode';
import { setContextKey } from '../platform/contextKey';
import { DisposableOwner } from '../platform/disposableOwner';
import type { CommandQueue } from '../platform/queue';
import { Debouncer } from '../platform/timing';
import type { SlideController } from './controller';
import { holdKeys } from './keys';

/** What the keys that are not characters do in an editor. scripts/keybindings.mjs binds them. */
const EDITING: Record<string, [command: string, argument?: unknown]> = {
  enter: ['type', { text: '\n' }],
  'shift+enter': ['type', { text: '\n' }],
  'ctrl+enter': ['editor.action.insertLineAfter'],
  'ctrl+shift+enter': ['editor.action.insertLineBefore'],
  tab: ['tab'],
  'shift+tab': ['outdent'],
  backspace: ['deleteLeft'],
  'shift+backspace': ['deleteLeft'],
  'ctrl+backspace': ['deleteWordLeft'],
  'alt+backspace': ['deleteWordLeft'],
  delete: ['deleteRight'],
  'ctrl+delete': ['deleteWordRight'],
  left: ['cursorLeft'],
  right: ['cursorRight'],
  'alt+up': ['editor.action.moveLinesUpAction'],
  'alt+down': ['editor.action.moveLinesDownAction'],
  'shift+alt+up': ['editor.action.copyLinesUpAction'],
  'shift+alt+down': ['editor.action.copyLinesDownAction'],
  'ctrl+z': ['undo'],
  'ctrl+y': ['redo'],
  'ctrl+shift+z': ['redo'],
  'ctrl+x': ['editor.action.clipboardCutAction'],
  'shift+delete': ['editor.action.clipboardCutAction'],
  'ctrl+v': ['editor.action.clipboardPasteAction'],
  'ctrl+shift+v': ['editor.action.clipboardPasteAction'],
  'shift+insert': ['editor.action.clipboardPasteAction'],
  'ctrl+shift+k': ['editor.action.deleteLines'],
  'ctrl+/': ['editor.action.commentLine'],
  'ctrl+[': ['editor.action.outdentLines'],
  'ctrl+]': ['editor.action.indentLines'],
};

/** Longer than the gap between the repeats of a key that is held down. */
const QUIET_MS = 100;

/**
 * A fast typist's keys can still arrive as locked keys after the lock has ended. After `e` or `q` they are typed in,
 * as they would have been a moment later. The keys stay ours until they pause: one that the editor took itself would
 * overtake those still on their way here.
 */
export class LateKeys extends DisposableOwner {
  private unlocked: vscode.TextEditor | undefined;
  private keyArrived = false;

  constructor(controller: SlideController, queue: CommandQueue) {
    super();
    const release = this.own(new Debouncer(() => queue.busy || void setContextKey('locking', false), 0));
    this.own(
      queue.onDidBecomeIdle(() => {
        const moreMayFollow = this.keyArrived && !controller.current;
        this.keyArrived = false;
        if (moreMayFollow) void holdKeys();
        release.dispose();
        release.request(moreMayFollow ? QUIET_MS : 0);
      }),
    );
  }

  noteKey(): void {
    this.keyArrived = true;
  }

  /** Keys may be typed into this editor, or with undefined into none. */
  allowIn(editor: vscode.TextEditor | undefined): void {
    this.unlocked = editor;
  }

  async type(key: string): Promise<void> {
    if (!this.unlocked || this.unlocked !== vscode.window.activeTextEditor) return;
    const command = key.length === 1 ? (['type', { text: key }] as const) : EDITING[key];
    if (command) await vscode.commands.executeCommand(command[0], command[1]);
  }
}
