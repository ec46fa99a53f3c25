import * as vscode from 'vscode';
import { findRepository } from '../../vcs/find';
import type { Launch } from '../../vcs/launch';
import type { Repository } from '../../vcs/repository';
import { DisposableOwner } from '../platform/disposableOwner';
import { messageOf } from '../platform/messages';
import { Debouncer } from '../platform/timing';

/** The part of the built-in Git extension's API that is used here. */
interface GitExtension {
  enabled: boolean;
  getAPI(version: 1): { git: { path: string }; repositories: { rootUri: vscode.Uri }[] };
}

function gitApi(): ReturnType<GitExtension['getAPI']> | undefined {
  const extension = vscode.extensions.getExtension<GitExtension>('vscode.git');
  return extension?.isActive && extension.exports.enabled ? extension.exports.getAPI(1) : undefined;
}

/** A tool writes its state files in a burst. */
const BURST_MS = 150;

/** The working copies met so far, each watched for changes. There are none in an untrusted workspace. */
export class Repositories extends DisposableOwner {
  private readonly known = new Map<string, Repository>();
  private readonly explained = new Set<string>();
  private output: vscode.OutputChannel | undefined;
  private readonly changed = this.own(new vscode.EventEmitter<Repository>());
  /** A repository was met for the first time, or its state changed. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly launch: Launch) {
    super();
  }

  get all(): Repository[] {
    return [...this.known.values()];
  }

  async of(uri: vscode.Uri): Promise<Repository | undefined> {
    if (uri.scheme !== 'file' || !vscode.workspace.isTrusted) return undefined;
    const git = gitApi()?.git.path;
    const found = await findRepository(uri.fsPath, { git }, this.launch);
    if (!found) return undefined;
    const key = `${found.system} ${found.root}`;
    if (!this.known.has(key)) {
      this.known.set(key, found);
      this.watch(found);
    }
    return this.known.get(key);
  }

  /** Meets the repository of each workspace folder, and those that the Git extension has found inside them. */
  async discover(): Promise<void> {
    const folders = vscode.workspace.workspaceFolders?.map((folder) => folder.uri) ?? [];
    const nested = gitApi()?.repositories.map((repository) => repository.rootUri) ?? [];
    await Promise.all([...folders, ...nested].map((uri) => this.of(uri)));
  }

  /** For a change that the extension made itself, which need not wait for the file watcher. */
  touch(repository: Repository): void {
    this.changed.fire(repository);
  }

  /** Says once, in the output channel, why the repository's extras are missing. */
  explain(cause: unknown): void {
    const message = messageOf(cause);
    if (this.explained.has(message)) return;
    this.explained.add(message);
    this.output ??= this.own(vscode.window.createOutputChannel('Conflict Slides'));
    this.output.appendLine(vscode.l10n.t('{0} Slides still work from the markers alone.', message));
  }

  private watch(repository: Repository): void {
    const { folder, glob } = repository.stateFiles;
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(vscode.Uri.file(folder), glob));
    const settled = new Debouncer(() => this.touch(repository), BURST_MS);
    const request = (): void => settled.request();
    this.own(
      watcher,
      settled,
      watcher.onDidChange(request),
      watcher.onDidCreate(request),
      watcher.onDidDelete(request),
    );
    this.touch(repository);
  }
}
