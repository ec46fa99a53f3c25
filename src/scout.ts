import * as vscode from 'vscode';
import { LockStore } from './editor/lock/store';
import { setContextKey } from './editor/platform/contextKey';
import { DisposableOwner } from './editor/platform/disposableOwner';
import { foldersToSearch } from './editor/platform/gitExtension';
import { Debouncer } from './editor/platform/timing';
import { DiscardStore } from './jobs/discarded/store';
import { countLineEnds } from './markers/lines';
import { MARKER_SIGNS } from './markers/signs';
import { mayBeMergingIn, type StateFolder, stateFoldersAbove } from './vcs/signs';

/** A tool writes its state files in a burst. */
const BURST_MS = 150;
/** Source code has such signs too, but not at the start of a line. */
const MARKER_LINE = new RegExp(`^(?:${MARKER_SIGNS.source})`, 'm');

/**
 * Watches a window that has no conflicts for the first sign of one, without starting a tool. A false alarm costs only
 * the time to load the extension, so any doubt, and any error, counts as a sign.
 */
export class Scout extends DisposableOwner {
  private readonly searched = new WeakSet<vscode.TextDocument>();
  private readonly watched = new Set<string>();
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
    const discover = (): void => this.check(() => this.discover());
    this.own(
      vscode.window.onDidChangeVisibleTextEditors(() => this.lookAtEditors(locks)),
      vscode.window.onDidChangeActiveTextEditor(() => this.lookAtEditors(locks)),
      vscode.workspace.onDidChangeTextDocument((event) => this.lookAtChange(event)),
      vscode.workspace.onDidChangeWorkspaceFolders(discover),
      vscode.workspace.onDidGrantWorkspaceTrust(discover),
      vscode.window.onDidChangeWindowState(({ focused }) => focused && discover()),
    );
    this.lookAtEditors(locks);
    await this.discover();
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
      else if (MARKER_LINE.test(document.getText())) this.found('markers');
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
    if (changed.some((it) => MARKER_LINE.test(it))) this.found('markers');
  }

  private async discover(): Promise<void> {
    const folders = vscode.workspace.isTrusted ? foldersToSearch().filter(({ scheme }) => scheme === 'file') : [];
    const states = await Promise.all(folders.map(({ fsPath }) => stateFoldersAbove(fsPath)));
    await Promise.all(states.flat().map((state) => this.watch(state)));
  }

  private async watch(state: StateFolder): Promise<void> {
    if (this.isDone || this.watched.has(state.path)) return;
    this.watched.add(state.path);
    void setContextKey('hasRepository', true);
    const look = async (): Promise<void> => {
      if (await mayBeMergingIn(state)) this.found('a repository');
    };
    const later = this.own(new Debouncer(() => this.check(look), BURST_MS));
    const files = new vscode.RelativePattern(vscode.Uri.file(state.path), '*');
    const watcher = this.own(vscode.workspace.createFileSystemWatcher(files, false, false, true));
    // Git takes a lock on its index for every `git status`, and reading a large index takes time.
    const request = ({ path }: vscode.Uri): unknown => path.endsWith('.lock') || later.request();
    this.own(watcher.onDidCreate(request), watcher.onDidChange(request));
    await look();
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
