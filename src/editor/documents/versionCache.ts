import * as vscode from 'vscode';
import { moved, type Conflict, type Side } from '../../markers/conflict';
import type { ConflictIndex } from '../../markers/conflictIndex';
import type { LineSource } from '../../markers/lines';
import { analyzeMarkers, type ConflictAnalysis } from '../../merge/analysis';
import type { FileHistory } from '../../merge/history';
import { operationFromLabels } from '../../vcs/labels';
import type { Commit, Operation, Repository } from '../../vcs/repository';
import { DisposableOwner } from '../platform/disposableOwner';
import { linesOf } from '../platform/text';
import { atMost, withStatus } from '../platform/timing';
import { prepareToWrite } from '../platform/writer';
import type { DocumentConflicts } from './documentConflicts';
import { fetchTogether, readVersions, type Fetched, type FileVersions } from './fileVersions';
import type { Repositories } from './repositories';

interface Entry {
  /** The versions are decoded as the document is, so they do not outlast a change of its encoding. */
  encoding: string;
  known?: FileVersions;
  /** Absent when the versions are out of date. They still serve until newer ones arrive. */
  lookup?: Promise<FileVersions>;
  finished: boolean;
  /** Something changed while the lookup ran, so its result will be out of date when it arrives. */
  changedMeanwhile?: boolean;
  askedAt: number;
  /** The document's version when the lookup began. */
  askedAtVersion: number;
}

type Fetch = (uri: vscode.Uri) => Promise<Fetched>;

/** How long after a lookup began a command still waits for versions that it could do without. */
const LONGEST_WAIT_MS = 5000;
/** VS Code sets `isDirty` a moment after a document's first change. */
const DIRTY_DELAY_MS = 50;

/** Fetches each document's versions in the background, and remembers them until its repository changes. */
export class VersionCache extends DisposableOwner {
  private readonly entries = new WeakMap<vscode.TextDocument, Entry>();
  private readonly askedCommits = new WeakMap<FileVersions, Map<string, Promise<Commit[]>>>();
  /** By the id of the conflict, which lasts for as long as its lines are unchanged. */
  private readonly displayed = new WeakMap<
    ConflictIndex,
    { history: FileHistory; analyses: Map<number, ConflictAnalysis> }
  >();
  private readonly updated = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  readonly onDidUpdate = this.updated.event;

  constructor(
    private readonly repositories: Repositories,
    private readonly documents: DocumentConflicts,
  ) {
    super();
    this.own(
      repositories.onDidChange((repository) => this.outdateAll(repository)),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.outdateAll()),
      vscode.workspace.onDidCloseTextDocument((document) => this.entries.delete(document)),
      vscode.workspace.onDidChangeTextDocument((event) => this.noticeReload(event)),
    );
  }

  known(document: vscode.TextDocument): FileVersions | undefined {
    return this.entryOf(document)?.known;
  }

  /** Starts a lookup, unless the versions are fresh. */
  ask(document: vscode.TextDocument, fetch?: Fetch): Promise<FileVersions> {
    const { encoding, version } = document;
    const entry = this.entryOf(document) ?? { encoding, finished: false, askedAt: 0, askedAtVersion: 0 };
    this.entries.set(document, entry);
    if (entry.lookup) return entry.lookup;
    Object.assign(entry, { finished: false, askedAt: Date.now(), askedAtVersion: version });
    return (entry.lookup = this.lookUp(document, entry, fetch).then((known) => {
      Object.assign(entry, { known, finished: true });
      if (entry.changedMeanwhile) entry.lookup = undefined;
      if (entry !== this.entryOf(document)) return known;
      this.documents.setOptions(document, { markerSize: known.markerSize, quoted: known.quoted });
      this.updated.fire(document);
      return known;
    }));
  }

  /** The same for many documents, with one request to each repository. */
  async askAll(documents: vscode.TextDocument[]): Promise<void> {
    const stale = documents.filter((document) => !this.entryOf(document)?.lookup);
    const owners = await Promise.all(stale.map(({ uri }) => this.repositories.of(uri)));
    for (const repository of new Set(owners)) {
      const own = stale.filter((_, index) => owners[index] === repository);
      const uris = own.map(({ uri }) => uri);
      const fetch = repository && fetchTogether(repository, uris);
      for (const document of own) void this.ask(document, fetch);
    }
  }

  /** Waits for fresh versions, with progress. */
  async wait(document: vscode.TextDocument): Promise<FileVersions> {
    const lookup = this.ask(document);
    return this.entries.get(document)?.finished ? lookup : withProgress(lookup);
  }

  /** For a command that the versions would only improve: older ones will do, and a tool that hangs is given up on. */
  async waitBriefly(document: vscode.TextDocument): Promise<void> {
    const lookup = this.ask(document);
    const entry = this.entries.get(document);
    if (!entry || entry.finished || entry.known?.history) return;
    await withProgress(atMost(entry.askedAt + LONGEST_WAIT_MS - Date.now(), lookup));
  }

  /**
   * Comes before a lock or a change of conflicts. Only the repository knows which markers are real, and whether the
   * file should end in a line end. Read the document's conflicts afterwards.
   */
  async prepareToResolve(document: vscode.TextDocument): Promise<void> {
    await prepareToWrite(document);
    await this.waitBriefly(document);
  }

  /** With what is known now. `text` is the document with the conflict in its place. */
  analyze(document: vscode.TextDocument, conflict: Conflict, text: LineSource = linesOf(document)): ConflictAnalysis {
    return this.known(document)?.history?.analyze(conflict, text) ?? analyzeMarkers(conflict);
  }

  /** For drawing, which follows every keystroke: once the text is edited, only the lines near the conflict are read. */
  analyzeForDisplay(document: vscode.TextDocument, index: number): ConflictAnalysis {
    const conflicts = this.documents.conflictsOf(document);
    const conflict = conflicts.at(index);
    const entry = this.entryOf(document);
    const history = entry?.known?.history;
    if (!history) return analyzeMarkers(conflict);
    const cache = this.displayed.get(conflicts);
    const analyses = cache?.history === history ? cache.analyses : new Map<number, ConflictAnalysis>();
    this.displayed.set(conflicts, { history, analyses });
    const reach = document.version === entry.askedAtVersion ? 'whole file' : 'nearby';
    const analysis = analyses.get(conflicts.idAt(index)) ?? history.analyze(conflict, linesOf(document), reach);
    analyses.set(conflicts.idAt(index), analysis);
    return { ...analysis, conflict: moved(analysis.conflict, conflict.startLine - analysis.conflict.startLine) };
  }

  operation(document: vscode.TextDocument, conflict: Conflict): Operation | undefined {
    const known = this.known(document)?.operation;
    return known && known.kind !== 'unknown' ? known : (operationFromLabels(conflict.labels) ?? known);
  }

  /** The commits of one side that touched a conflict's lines, newest first. Each is asked for once. */
  commits(document: vscode.TextDocument, analysis: ConflictAnalysis, side: Side): Promise<Commit[]> {
    const known = this.known(document);
    const lines = analysis.places?.[side];
    if (!known?.repository || !lines) return Promise.resolve([]);
    const asked = this.askedCommits.get(known) ?? new Map<string, Promise<Commit[]>>();
    const key = `${side} ${lines.start} ${lines.end}`;
    const commits =
      asked.get(key) ??
      known.repository.commits(document.uri.fsPath, side, lines).catch((error: unknown) => {
        this.repositories.explain(error);
        return [];
      });
    this.askedCommits.set(known, asked.set(key, commits));
    return commits;
  }

  private entryOf(document: vscode.TextDocument): Entry | undefined {
    const entry = this.entries.get(document);
    return entry?.encoding === document.encoding ? entry : undefined;
  }

  /** A change that leaves a document unmodified came from the disk, perhaps from another merge. */
  private noticeReload({ document, reason, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (reason !== undefined || contentChanges.length === 0 || document.isDirty || !this.entries.has(document)) return;
    const { version } = document;
    setTimeout(() => document.isDirty || document.version !== version || this.outdate(document), DIRTY_DELAY_MS);
  }

  /** For a change in one repository, or in all. A document whose repository is not known yet is included. */
  private outdateAll(changed?: Repository): void {
    for (const document of vscode.workspace.textDocuments) {
      const known = this.known(document);
      if (!changed || !known || known.repository === changed) this.outdate(document);
    }
  }

  private outdate(document: vscode.TextDocument): void {
    const entry = this.entries.get(document);
    if (!entry) return;
    entry.changedMeanwhile = true;
    if (!entry.finished) return;
    entry.lookup = undefined;
    this.updated.fire(document);
  }

  private async lookUp(document: vscode.TextDocument, entry: Entry, fetch?: Fetch): Promise<FileVersions> {
    const { uri } = document;
    let repository: Repository | undefined;
    try {
      // Finding a repository for the first time fires its change event, which outdates nothing here.
      repository = await this.repositories.of(uri).finally(() => (entry.changedMeanwhile = false));
      if (!repository) {
        if (uri.scheme === 'file') this.repositories.explain(whyNoRepository(uri));
        return {};
      }
      const fetched = await (fetch ?? fetchTogether(repository, [uri]))(uri);
      return await readVersions(repository, document, fetched, this.known(document));
    } catch (error) {
      this.repositories.explain(error);
      return { repository };
    }
  }
}

function withProgress<T>(work: Promise<T>): Thenable<T> {
  return withStatus(vscode.l10n.t('Reading the repository'), () => work);
}

function whyNoRepository(uri: vscode.Uri): string {
  if (!vscode.workspace.isTrusted) return vscode.l10n.t('Repositories are not read in an untrusted workspace.');
  const folder = vscode.workspace.getWorkspaceFolder(uri)?.uri ?? vscode.Uri.joinPath(uri, '..');
  return vscode.l10n.t('No git, Jujutsu, Mercurial or Subversion working copy was found in {0}.', folder.fsPath);
}
