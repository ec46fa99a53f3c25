import * as vscode from 'vscode';

/** Something that owns listeners and other disposables, and ends them with itself. */
export class DisposableOwner implements vscode.Disposable {
  private readonly owned: vscode.Disposable[] = [];

  protected own<T extends vscode.Disposable>(first: T, ...more: vscode.Disposable[]): T {
    this.owned.push(first, ...more);
    return first;
  }

  dispose(): void {
    vscode.Disposable.from(...this.owned.splice(0)).dispose();
  }
}
