import * as vscode from 'vscode';
import { Repositories } from './editor/documents/repositories';
import { LockStore } from './editor/lock/store';
import { setContextKey } from './editor/platform/contextKey';
import { DisposableOwner } from './editor/platform/disposableOwner';
import { DiscardStore } from './jobs/discarded/store';
import { countLineEnds } from './markers/lines';
import { mayHoldMarkers } from './markers/parse';
import { launch } from './vcs/launch';
import type { Repository } from './vcs/repository';

/**
 * Watches a window that has no conflicts for the first sign of one, without starting a tool. A false alarm costs only
 * the time to load the extension, so any doubt, and any error, counts as a sign.
 */
export class Scout extends DisposableOwner {
  private readonly searched = new WeakSet<vscode.TextDocument>();
  private isDone = false;

  constructor(
    private readonly storage: vscode.Uri,
    private readonly onSign: (sign: string) => void,
  ) {
    super();
    const start = setImmediate(() => this.check(() => this.start()));
    this.own({ dispose: () => clearImmediate(start) }, { dispose: () => (this.isDone = true) });
  }

  private async start(): Promise<void> {
    const folder = (name: string): string => vscode.Uri.joinPath(this.storage, name).fsPath;
    const locks = new LockStore(folder('locks'));
    const repositories = this.own(new Repositories(launch));
    const discover = (): void => this.check(() => repositories.discover());
    this.own(
      vscode.window.onDidChangeVisibleTextEditors(() => this.lookAtEditors(locks)),
      vscode.window.onDidChangeActiveTextEditor(() => this.lookAtEditors(locks)),
      vscode.workspace.onDidChangeTextDocument((event) => this.lookAtChange(event)),
      vscode.workspace.onDidChangeWorkspaceFolders(discover),
      vscode.workspace.onDidGrantWorkspaceTrust(discover),
      vscode.window.onDidChangeWindowState(({ focused }) => focused && discover()),
    );
    this.lookAtEditors(locks);
    if (this.isDone) return;
    await repositories.discover();
    this.own(repositories.onDidChange((repository) => this.check(() => this.lookAt(repository))));
    await Promise.all(repositories.all.map((repository) => this.lookAt(repository)));
    const copies = await new DiscardStore(folder('discarded')).list();
    if (copies.some(({ record }) => record.runningIn !== undefined)) this.found('a tool that may have been cut short');
    // Until now Alt+M was on everywhere, so that it works in a window's first moments.
    if (!this.isDone) await setContextKey('dormant', true);
  }

  private lookAtEditors(locks: LockStore): void {
    for (const { document } of vscode.window.visibleTextEditors) {
      if (this.searched.has(document) || isLog(document)) continue;
      this.searched.add(document);
      if (locks.recordsOf(document.uri).length > 0) this.found('a stored lock');
      else if (mayHoldMarkers(document.getText())) this.found('markers');
    }
    const active = vscode.window.activeTextEditor;
    if (!this.isDone) void setContextKey('cleanFiles', active ? [active.document.uri] : []);
  }

  private lookAtChange({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0 || isLog(document)) return;
    const [{ range, text }] = contentChanges;
    const lines = new vscode.Range(range.start.line, 0, range.start.line + countLineEnds(text) + 1, 0);
    // Of several changes, each has moved the lines of the others.
    const changed = contentChanges.length === 1 ? [document.getText(lines)] : contentChanges.map((it) => it.text);
    if (changed.some((it) => mayHoldMarkers(it))) this.found('markers');
  }

  private async lookAt(repository: Repository): Promise<void> {
    // Jujutsu keeps conflicts in other revisions too, which only it can tell.
    if (repository.system === 'jj' || (await repository.mayBeMerging())) this.found('a repository');
  }

  private check(look: () => Promise<void>): void {
    look().catch(() => this.found('an error while looking for conflicts'));
  }

  private found(sign: string): void {
    if (!this.isDone) this.onSign(sign);
  }
}

function isLog({ uri }: vscode.TextDocument): boolean {
  return uri.scheme === 'output' || uri.scheme === 'debug';
}
