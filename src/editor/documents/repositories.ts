import * as vscode from 'vscode';
import { findRepository } from '../../vcs/find';
import { isUnusableJujutsu } from '../../vcs/jj/commands';
import type { Launch } from '../../vcs/launch';
import type { Repository } from '../../vcs/repository';
import type { Programs } from '../../vcs/tool';
import { setContextKey } from '../platform/contextKey';
import { DisposableOwner } from '../platform/disposableOwner';
import { foldersToSearch, gitApi } from '../platform/gitExtension';
import { log, logFault } from '../platform/log';
import { isToolFailure, messageOf, warn, Refusal } from '../platform/messages';
import { Debouncer } from '../platform/timing';

const PROGRAMS: Programs = {
  /** The Git extension may be off, or start late, so its setting is read here too. It is one path or a list. */
  get git(): string[] {
    const configured = [vscode.workspace.getConfiguration('git').get<unknown>('path'), gitApi()?.git.path, 'git'];
    return configured.flat().filter((path): path is string => typeof path === 'string' && path !== '');
  },
};

/** Whether the repository lies in one of the folders, or holds one. */
function overlaps({ root }: Repository, folders: readonly vscode.WorkspaceFolder[] = []): boolean {
  const prefixOf = (uri: vscode.Uri): string => uri.toString().replace(/\/?$/, '/');
  const own = prefixOf(vscode.Uri.file(root));
  return folders.map(({ uri }) => prefixOf(uri)).some((folder) => folder.startsWith(own) || own.startsWith(folder));
}

/** A tool writes its state files in a burst. */
const BURST_MS = 150;

/** The working copies found so far, each watched for changes. There are none in an untrusted workspace. */
export class Repositories extends DisposableOwner {
  private readonly known = new Map<string, { repository: Repository; watcher: vscode.Disposable }>();
  /** Those whose folder was removed from the workspace. Their files can still be read, but are no longer listed. */
  private readonly removed = new Set<string>();
  private readonly explained = new Set<string>();
  private readonly changed = this.own(new vscode.EventEmitter<Repository>());
  /** A repository was found for the first time, or its state changed. */
  readonly onDidChange = this.changed.event;
  private readonly forgotten = this.own(new vscode.EventEmitter<Repository>());
  readonly onDidForget = this.forgotten.event;

  constructor(private readonly launch: Launch) {
    super();
    this.own(
      { dispose: () => this.known.forEach(({ watcher }) => void watcher.dispose()) },
      vscode.workspace.onDidChangeWorkspaceFolders(({ removed }) => this.forgetIn(removed)),
    );
  }

  get all(): Repository[] {
    return [...this.known.values()].map(({ repository }) => repository);
  }

  async of(uri: vscode.Uri): Promise<Repository | undefined> {
    if (uri.scheme !== 'file' || !vscode.workspace.isTrusted) return undefined;
    const found = await findRepository(uri.fsPath, PROGRAMS, this.launch);
    if (!found) return undefined;
    const key = `${found.system} ${found.root}`;
    if (this.removed.has(key) && !overlaps(found, vscode.workspace.workspaceFolders)) return found;
    if (!this.known.has(key)) {
      this.known.set(key, { repository: found, watcher: this.watch(found) });
      this.touch(found);
      void setContextKey('hasRepository', true);
    }
    return this.known.get(key)?.repository;
  }

  /** Finds the repository of each workspace folder, and those that the Git extension has found inside them. */
  async discover(): Promise<void> {
    await Promise.all(foldersToSearch().map((uri) => this.of(uri)));
  }

  /** For a change that the extension made itself, which need not wait for the file watcher. */
  touch(repository: Repository): void {
    this.changed.fire(repository);
  }

  /** Says once why the repository's extras are missing: in the output channel, unless the user has to install jj. */
  explain(cause: unknown): void {
    if (typeof cause !== 'string' && !isToolFailure(cause) && !(cause instanceof Refusal)) return logFault(cause);
    const message = messageOf(cause);
    if (this.explained.has(message)) return;
    this.explained.add(message);
    const sentences = vscode.l10n.t('{0} Slides still work from the markers alone.', message);
    if (isUnusableJujutsu(cause)) warn(sentences);
    else log('info', sentences);
  }

  private forgetIn(folders: readonly vscode.WorkspaceFolder[]): void {
    for (const [key, { repository, watcher }] of this.known) {
      if (!overlaps(repository, folders) || overlaps(repository, vscode.workspace.workspaceFolders)) continue;
      this.known.delete(key);
      this.removed.add(key);
      watcher.dispose();
      this.forgotten.fire(repository);
    }
  }

  private watch(repository: Repository): vscode.Disposable {
    const { folder, glob } = repository.stateFiles;
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(vscode.Uri.file(folder), glob));
    const later = new Debouncer(() => this.touch(repository), BURST_MS);
    const request = (): void => later.request();
    return vscode.Disposable.from(
      watcher,
      later,
      watcher.onDidChange(request),
      watcher.onDidCreate(request),
      watcher.onDidDelete(request),
    );
  }
}
