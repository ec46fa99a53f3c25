import * as vscode from 'vscode';

/** What the keys that are not characters do in an editor. */
const EDITING: Record<string, [command: string, argument?: unknown]> = {
  enter: ['type', { text: '\n' }],
  tab: ['tab'],
  backspace: ['deleteLeft'],
  left: ['cursorLeft'],
  right: ['cursorRight'],
  'ctrl+z': ['undo'],
};

/**
 * A fast typist's keys can still arrive as locked keys after `e` or `q` has unlocked the editor.
 * They are typed in, as they would have been a moment later.
 */
export class LateKeys {
  private unlocked: vscode.TextEditor | undefined;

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
