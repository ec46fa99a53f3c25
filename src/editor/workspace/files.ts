import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { conflictsAroundCells, conflictsInCells } from '../../formats/notebook/notebook';
import { memoize } from '../../slides/once';
import type { Clash, Repository, UnresolvedFile } from '../../vcs/repository';
import type { Decks } from '../documents/decks';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { Repositories } from '../documents/repositories';
import type { SlideController } from '../lock/controller';
import type { Recovery } from '../lock/recovery';
import { DisposableOwner } from '../platform/disposableOwner';
import { filesWithTabs, openDocumentAt, tryOpenAsText } from '../platform/editors';
import { fileName, Refusal } from '../platform/messages';
import { cellDocuments, documentsOfFile, fileOf, isNotebookFile, openNotebookAt } from '../platform/notebooks';
import { Readings } from '../platform/readings';
import { atMost, Debouncer } from '../platform/timing';
import { conflictsOnDisk, eachFile } from './disk';
import { isGenerated } from './generated';

export interface ConflictedFile {
  uri: vscode.Uri;
  /** Absent for a file that is known only by its markers. */
  repository?: Repository;
  kind: UnresolvedFile['kind'];
  /** Git's rerere has resolved it, and the user has yet to see how. */
  reused?: boolean;
  clash?: Clash;
  /** The names of the properties that are in conflict, if any are. */
  properties?: string[];
  /** A lock file or the like in a repository. It comes last, and its tool can write it again. */
  generated?: boolean;
  /** Conflicts left, and the most that it has had. A conflict without markers counts as one, as does a generated file. */
  left: number;
  total: number;
}

/** Whether the way through a merge goes from conflict to conflict in the file. */
export function hasMarkers({ kind, left, generated }: ConflictedFile): boolean {
  return kind === 'text' && left > 0 && !generated;
}

export function awaitsRegeneration({ left, generated = false }: ConflictedFile): boolean {
  return generated && left > 0;
}

/** A file that a repository lists as unresolved. */
export type FileInMerge = ConflictedFile & { repository: Repository };

const TYPING_MS = 200;
const LONGEST_WAIT_MS = 5000;

/** The files that have conflicts: those that repositories list, those that are open, and those that a scan found. */
export class ConflictedFiles extends DisposableOwner {
  private readonly files = new Map<string, ConflictedFile>();
  /** The conflicts of the files that have left the list resolved, by their repository. */
  private readonly done = new Map<Repository | undefined, number>();
  /** By each of their names. */
  private clashes = new Map<string, ConflictedFile>();
  private readonly scanned = new Set<string>();
  private readonly touched = new Set<vscode.TextDocument>();
  private readonly readings = new Readings((repository: Repository) =>
    this.list(repository).catch((error: unknown) =>
      existsSync(repository.root) ? this.repositories.explain(error) : this.forget(repository),
    ),
  );
  /** The version of each document after its last accepted slide. */
  private readonly acceptedAt = new WeakMap<vscode.TextDocument, number>();
  private watcher: vscode.Disposable | undefined;
  private readonly later = this.own(new Debouncer(() => this.countTouched(), TYPING_MS));
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly repositories: Repositories,
    private readonly documents: DocumentConflicts,
    private readonly controller: SlideController,
    private readonly recovery: Recovery,
    private readonly decks: Decks,
  ) {
    super();
    const touch = (document: vscode.TextDocument): void => {
      this.touched.add(document);
      this.later.request();
    };
    const touchVisible = (): void => vscode.window.visibleTextEditors.forEach((editor) => touch(editor.document));
    this.own(
      { dispose: (): void => void this.watcher?.dispose() },
      repositories.onDidChange((repository) => void this.read(repository)),
      repositories.onDidForget((repository) => this.forget(repository)),
      documents.onDidChange(touch),
      controller.onDidUnlock(({ lock: { document }, how }) => {
        if (how === 'accepted') this.acceptedAt.set(document, document.version);
        touch(document);
      }),
      vscode.window.onDidChangeVisibleTextEditors(touchVisible),
      vscode.window.tabGroups.onDidChangeTabs(({ closed }) => closed.length > 0 && this.later.request()),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => void this.recount(uri)),
      vscode.workspace.onDidOpenNotebookDocument(({ uri }) => void this.recount(uri)),
      vscode.workspace.onDidCloseNotebookDocument(({ uri }) => void this.recount(uri)),
      vscode.workspace.onDidChangeNotebookDocument(
        ({ notebook, contentChanges }) => contentChanges.length > 0 && void this.recount(notebook.uri),
      ),
      vscode.workspace.onDidChangeWorkspaceFolders(() => void this.refresh()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => void this.refresh()),
      vscode.window.onDidChangeWindowState(({ focused }) => focused && void repositories.discover()),
    );
    touchVisible();
    void repositories.discover();
  }

  /** By path, with the generated files last. */
  get all(): ConflictedFile[] {
    const all = [...this.files.keys()].sort().flatMap((key) => this.files.get(key) ?? []);
    return [...all.filter((file) => !file.generated), ...all.filter((file) => file.generated)];
  }

  get listed(): boolean {
    return this.files.size > 0;
  }

  get merging(): boolean {
    return [...this.files.values()].some((file) => file.repository);
  }

  at(uri: vscode.Uri): ConflictedFile | undefined {
    return this.files.get(uri.toString());
  }

  /** The listed file of this name. A clash is found under each of its names. */
  named(uri: vscode.Uri): FileInMerge | undefined {
    const file = this.clashes.get(uri.toString()) ?? this.at(uri);
    return file?.repository && { ...file, repository: file.repository };
  }

  requireNamed(uri: vscode.Uri): FileInMerge {
    const file = this.named(uri);
    if (!file) throw new Refusal(vscode.l10n.t('No repository lists {0} as unresolved.', fileName(uri)));
    return file;
  }

  /** Groups files by the repository that holds them. For a submodule or a link, that is not the one at its own path. */
  async byRepository(uris: vscode.Uri[]): Promise<Map<Repository | undefined, vscode.Uri[]>> {
    const groups = new Map<Repository | undefined, vscode.Uri[]>();
    const around = memoize((folder) => this.repositories.of(vscode.Uri.parse(folder)));
    for (const uri of uris) {
      const repository =
        this.named(uri)?.repository ??
        (uri.scheme === 'file' ? await around(vscode.Uri.joinPath(uri, '..').toString()) : undefined) ??
        (await this.repositories.of(uri));
      groups.set(repository, [...(groups.get(repository) ?? []), uri]);
    }
    return groups;
  }

  of(repository: Repository): ConflictedFile[] {
    return this.all.filter((file) => file.repository === repository);
  }

  withConflicts(): vscode.Uri[] {
    return this.all.filter(hasMarkers).map(({ uri }) => uri);
  }

  /** The other files of the same merge that have conflicts, starting after this one. */
  after(uri: vscode.Uri): vscode.Uri[] {
    // A window without a folder was opened for one file, as a merge tool's is.
    if (!vscode.workspace.workspaceFolders?.length || uri.scheme === 'untitled') return [];
    const key = uri.toString();
    const { repository } = this.at(uri) ?? {};
    const others = this.withConflicts().filter(
      (other) => other.toString() !== key && this.at(other)?.repository === repository,
    );
    return [...others.filter((other) => other.toString() > key), ...others.filter((other) => other.toString() < key)];
  }

  progress(): { left: number; total: number } {
    const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);
    const files = [...this.files.values()];
    return {
      left: sum(files.map(({ left }) => left)),
      total: sum([...files.map(({ total }) => total), ...this.done.values()]),
    };
  }

  /** Asks every repository anew. */
  async refresh(): Promise<void> {
    await this.repositories.discover();
    await Promise.all(this.repositories.all.map((repository) => this.read(repository)));
    this.countTouched();
  }

  /** Waits for the repository reads that are under way, and starts none. */
  async upToDate(): Promise<void> {
    await atMost(LONGEST_WAIT_MS, this.readings.finished());
    this.countTouched();
  }

  addScanned(uri: vscode.Uri, conflicts: number): void {
    this.scanned.add(uri.toString());
    if (!this.at(uri)) this.count(uri, conflicts);
    this.publish();
  }

  /** Also for a file that its attributes kept from being merged by lines, and so never had markers to lose. */
  async noteRegenerated(uri: vscode.Uri): Promise<void> {
    const file = this.at(uri);
    if (file?.kind === 'binary') file.left = 0;
    await this.recount(uri);
  }

  /** Lists a repository's files anew. */
  read(repository: Repository): Promise<void> {
    return this.readings.request(repository);
  }

  private async list(repository: Repository): Promise<void> {
    const unresolved = (await repository.mayBeMerging()) ? await repository.unresolved() : [];
    const listed = new Map(unresolved.map((file) => [vscode.Uri.file(file.path).toString(), file]));
    for (const file of this.files.values()) {
      if (file.repository === repository && !listed.has(file.uri.toString())) this.remove(file, true);
    }
    await eachFile([...listed], async ([key, { kind, reused, clash, properties }]) => {
      const known = this.files.get(key);
      const uri = vscode.Uri.parse(key);
      const generated = (kind === 'text' || kind === 'binary') && isGenerated(uri);
      if (
        known?.repository === repository &&
        known.kind === kind &&
        known.reused === reused &&
        known.generated === generated
      )
        return void Object.assign(known, { clash, properties });
      const found = kind === 'text' ? await this.conflictsIn(uri) : 1;
      // Quick keys and commands can resolve a file before the repository has listed it.
      const document = openDocumentAt(uri);
      const accepted = Number(!!document && (document.isDirty || this.acceptedAt.get(document) === document.version));
      const [left, total] = generated ? [Math.min(found, 1), 1] : [found, Math.max(found, known?.total ?? 0, accepted)];
      this.files.set(key, { uri, repository, kind, reused, clash, properties, generated, left, total });
    });
    this.noteClashes();
    // Its folder may have been removed during the read.
    if (!this.repositories.all.includes(repository)) return this.forget(repository);
    if (listed.size === 0 && this.done.delete(repository)) this.decks.forget(repository);
    this.countTouched();
  }

  /** The other names of a clash may have markers, but are not files of their own. */
  private noteClashes(): void {
    const named = [...this.files.values()].flatMap((file) =>
      (file.clash?.paths ?? []).map((path) => [vscode.Uri.file(path).toString(), file] as const),
    );
    this.clashes = new Map(named);
    for (const [key, file] of named) if (this.files.get(key) !== file) this.files.delete(key);
  }

  private forget(repository: Repository): void {
    for (const file of this.files.values()) if (file.repository === repository) this.remove(file, false);
    this.noteClashes();
    this.done.delete(repository);
    this.decks.forget(repository);
    this.publish();
  }

  private async conflictsIn(uri: vscode.Uri): Promise<number> {
    // What a stored lock means depends on the file's text, and so does whether a notebook's cells are up to date.
    if (this.recovery.hasRecords(uri) || openNotebookAt(uri)) await tryOpenAsText(uri);
    const onDisk = openDocumentAt(uri) ? [] : await conflictsOnDisk(uri, this.documents.optionsFor(uri));
    // It may have been opened during the read.
    const document = openDocumentAt(uri);
    return document ? this.conflictsInOpen(document) : onDisk.length;
  }

  private conflictsInOpen(document: vscode.TextDocument): number {
    const count = (part: vscode.TextDocument): number =>
      documentsOfFile(part).reduce(
        (sum, it) => sum + this.recovery.countHidden(it),
        this.controller.countLeft(part).total,
      );
    const file = fileOf(document.uri);
    if (!isNotebookFile(file)) return count(document);
    // While the JSON has markers, a notebook that was open before keeps its old cells.
    const json = openDocumentAt(file);
    const cell = cellDocuments(openNotebookAt(file)).at(0);
    const inCells = (): number =>
      cell
        ? count(cell) + conflictsAroundCells(json?.getText() ?? '').length
        : conflictsInCells(document.getText()).length;
    return (json && count(json)) || inCells();
  }

  async recount(uri: vscode.Uri): Promise<void> {
    if (this.at(uri)?.kind !== 'text') return;
    const left = await this.conflictsIn(uri);
    if (this.at(uri)) this.count(uri, left);
    this.publish();
  }

  private countTouched(): void {
    if (this.controller.current && this.controller.isChanging) return this.later.request();
    for (const document of this.touched) {
      if (!document.isClosed) this.count(fileOf(document.uri), this.conflictsInOpen(document));
    }
    this.touched.clear();
    const tabs = filesWithTabs();
    for (const [key, file] of this.files) {
      if (!file.repository && !tabs.has(key) && !this.scanned.has(key)) this.remove(file, false);
    }
    this.publish();
  }

  private count(uri: vscode.Uri, conflicts: number): void {
    const file = this.at(uri) ?? { uri, kind: 'text', left: 0, total: 0 };
    if (file.kind !== 'text' || this.clashes.has(uri.toString())) return;
    const left = file.generated ? Math.min(conflicts, 1) : conflicts;
    Object.assign(file, { left, total: Math.max(left, file.total) });
    if (left > 0 || file.repository) this.files.set(uri.toString(), file);
    else if (this.at(uri)) this.remove(file, true);
  }

  private remove({ uri, repository, total }: ConflictedFile, resolved: boolean): void {
    this.files.delete(uri.toString());
    if (resolved) this.done.set(repository, (this.done.get(repository) ?? 0) + total);
  }

  private publish(): void {
    if (this.files.size === 0) {
      this.done.delete(undefined);
      this.watcher?.dispose();
      this.watcher = undefined;
    } else if (!this.watcher) {
      const watcher = (this.watcher = vscode.workspace.createFileSystemWatcher('**'));
      for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete])
        event((uri) => this.recount(uri));
      // A repository that is deleted whole takes the watcher of its state along.
      watcher.onDidDelete(() => {
        for (const repository of this.repositories.all) if (!existsSync(repository.root)) this.forget(repository);
      });
    }
    this.changed.fire();
  }
}
