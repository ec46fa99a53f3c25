import * as vscode from 'vscode';
import { DisposableOwner } from './disposableOwner';

/** Runs commands one after another: of several edits in flight, VS Code applies only the first. */
export class CommandQueue extends DisposableOwner {
  private tail: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private question: vscode.CancellationTokenSource | undefined;
  private readonly becameIdle = this.own(new vscode.EventEmitter<void>());
  /** Every command has finished, or the running one waits for the user. */
  readonly onDidBecomeIdle = this.becameIdle.event;

  get busy(): boolean {
    return this.waiting > 0 && !this.question;
  }

  run<T>(task: () => T | Promise<T>): Promise<T> {
    this.question?.cancel();
    this.waiting++;
    const result = this.tail.then(task).finally(() => {
      if (--this.waiting === 0) this.becameIdle.fire();
    });
    this.tail = result.catch(() => undefined);
    return result;
  }

  /** Asks from inside a command. Dismissing the question, or starting another command, cancels the one that asked. */
  async pick<Item extends vscode.QuickPickItem>(items: Item[], options: vscode.QuickPickOptions): Promise<Item> {
    this.question = new vscode.CancellationTokenSource();
    this.becameIdle.fire();
    try {
      const item = await vscode.window.showQuickPick(items, options, this.question.token);
      if (!item) throw new vscode.CancellationError();
      return item;
    } finally {
      this.question.dispose();
      this.question = undefined;
    }
  }
}
