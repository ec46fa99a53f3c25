import * as vscode from 'vscode';
import { noteContextKey } from '../platform/contextKey';
import { DisposableOwner } from '../platform/disposableOwner';
import { inform, report } from '../platform/messages';
import { cellAt } from '../platform/notebooks';
import type { CommandQueue } from '../platform/queue';
import { Debouncer } from '../platform/timing';
import type { SlideController } from './controller';
import { holdKeys, lockedKeys, noteRelease, stopHoldingKeys } from './keys';

/** Longer than the gap between the repeats of a key that is held down. */
const QUIET_MS = 100;

/** What a key binding tells of itself. `holds` and `releases` say that it has turned the locked keys on or off. */
interface Press {
  key?: unknown;
  holds?: unknown;
  releases?: unknown;
}

/** Moves the focus from a terminal, a list or an input box to the active editor. */
export function focusEditor(): void {
  const editor = vscode.window.activeTextEditor;
  // In a notebook this would go to the list of cells. Showing a cell focuses it anyway.
  if (editor && cellAt(editor.document.uri)) return;
  vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup').then(undefined, report);
}

/** Gives a lock the keyboard, keeps each key in order with the typing around it, and answers stray typing. */
export class Keyboard extends DisposableOwner {
  private keyArrived = false;
  private hasExplained = false;

  constructor(
    private readonly controller: SlideController,
    private readonly queue: CommandQueue,
  ) {
    super();
    const stopHolding = this.own(new Debouncer(() => queue.busy || stopHoldingKeys(), 0));
    this.own(
      queue.onDidBecomeIdle(() => {
        // A key that is held down past the last conflict must not be typed into the finished file.
        const mayRepeat = this.keyArrived && !controller.current;
        this.keyArrived = false;
        if (mayRepeat) void holdKeys();
        stopHolding.dispose();
        stopHolding.request(mayRepeat ? QUIET_MS : 0);
      }),
      // A lock that follows on a key has the keyboard already, or has lost it to something the user opened since.
      // One that resumes would take what the user is typing into a terminal or a search box for its own keys.
      controller.onDidLock(
        ({ hasKeyboard, isResumed }) => hasKeyboard && !isResumed && !this.keyArrived && focusEditor(),
      ),
      controller.typing.onDidStray((text) => void this.answerStray(text).catch(report)),
    );
  }

  /** Runs a command's turn in the queue. It must be called as the command arrives, in order with the typing. */
  takeTurn<T>({ key, holds, releases }: Press, command: () => Promise<T>): Promise<T> {
    const { typing } = this.controller;
    if (holds) noteContextKey('released', false);
    if (holds || key !== undefined) {
      typing.noteKey();
      this.keyArrived = !holds && !releases;
    }
    if (releases) return this.release(command);
    return this.queue.run(() => typing.takeBack().then(command));
  }

  /** Says how to edit, the first time that a key is ignored. */
  explain(): void {
    if (this.hasExplained || !this.controller.current) return;
    this.hasExplained = true;
    inform(vscode.l10n.t('Typing is ignored while locked. Press e to edit.'));
  }

  private release<T>(command: () => Promise<T>): Promise<T> {
    const { controller } = this;
    const ahead = controller.typing.record();
    const done = noteRelease();
    return this.queue.run(async () => {
      const editor = controller.current?.editor ?? vscode.window.activeTextEditor;
      try {
        return await command();
      } finally {
        await controller.typing.settle(ahead, controller.current ? undefined : editor).finally(done);
      }
    });
  }

  /** No binding finds `?` or the digits on every layout, so those keys also count when they are typed. */
  private async answerStray(text: string): Promise<void> {
    const typed = text.normalize('NFKC');
    const key = /^[?\d]$/.test(typed) ? lockedKeys().find(({ label }) => label === typed) : undefined;
    if (key) return vscode.commands.executeCommand(key.command, { content: key.content, key: typed });
    await this.queue.run(() => this.controller.typing.takeBack());
    this.explain();
  }
}
