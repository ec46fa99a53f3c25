import * as vscode from 'vscode';
import type { Conflict, Side } from '../../markers/conflict';
import type { LineSource } from '../../markers/lines';
import { analyzeMarkers, type ConflictAnalysis, type Versions } from '../../merge/analysis';
import { FileHistory } from '../../merge/history';
import { operationFromLabels } from '../../vcs/labels';
import type { Commit, Operation, Repository, StoredVersions } from '../../vcs/repository';
import { DisposableOwner } from '../platform/disposableOwner';
import { endingAfter, linesOf } from '../platform/text';
import { atMost, pacer } from '../platform/timing';
import type { DocumentConflicts } from './documentConflicts';
import type { Repositories } from './repositories';

/** What the repository knows of one file. Empty where there is no repository, or it has no conflict in that file. */
export interface FileVersions {
  repository?: Repository;
  operation?: Operation;
  versions?: Versions;
  history?: FileHistory;
  markerSize?: number;
}

interface Entry {
  known?: FileVersions;
  /** Absent when the versions are out of date. They still serve until newer ones arrive. */
  lookup?: Promise<FileVersions>;
  finished: boolean;
  /** Something changed while the lookup ran, so its result will be out of date when they arrive. */
  changedMeanwhile?: boolean;
  askedAt: number;
}

/** How long after a lookup began a command still waits for versions that it could do without. */
const LONGEST_WAIT_MS = 5000;
/** A document learns that it is modified just after its first change. */
const DIRTY_DELAY_MS = 50;

async function decodeVersions(stored: StoredVersions, { encoding }: vscode.TextDocument): Promise<Versions> {
  const decode = (bytes: Uint8Array): Thenable<string> => vscode.workspace.decode(bytes, { encoding });
  const [base, ours, theirs] = await Promise.all([stored.base, stored.ours, stored.theirs].map(decode));
  const ancestors = stored.ancestors.map(async ({ name, bytes }) => ({ name, text: await decode(bytes) }));
  return { base, ours, theirs, ancestors: await Promise.all(ancestors) };
}

/** Fetches each document's versions in the background, and remembers them until its repository changes. */
export class VersionCache extends DisposableOwner {
  private readonly entries = new WeakMap<vscode.TextDocument, Entry>();
  private readonly askedCommits = new WeakMap<FileVersions, Map<string, Promise<Commit[]>>>();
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
    return this.entries.get(document)?.known;
  }

  /** Starts a lookup, unless the versions are fresh. */
  ask(document: vscode.TextDocument): Promise<FileVersions> {
    const entry = this.entries.get(document) ?? { finished: false, askedAt: 0 };
    this.entries.set(document, entry);
    if (entry.lookup) return entry.lookup;
    Object.assign(entry, { finished: false, askedAt: Date.now() });
    return (entry.lookup = this.lookUp(document, entry).then((found) => {
      Object.assign(entry, { known: found, finished: true });
      if (entry.changedMeanwhile) entry.lookup = undefined;
      this.documents.setMarkerSize(document, found.markerSize);
      this.updated.fire(document);
      return found;
    }));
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

  /** Only the repository knows whether a conflict that ends the file should end in a line end. */
  async waitForFinalLineEnd(document: vscode.TextDocument, last: vscode.Range): Promise<void> {
    if (endingAfter(document, last) !== 'more') await this.waitBriefly(document);
  }

  /** Markers of mixed widths may be quoted ones beside real ones, which only the repository can tell apart. */
  async waitForMarkerSize(document: vscode.TextDocument): Promise<void> {
    if (this.known(document)) return;
    const conflicts = this.documents.conflictsOf(document).all();
    if (conflicts.some(({ markerSize }) => markerSize !== conflicts[0].markerSize)) await this.waitBriefly(document);
  }

  /** With what is known now. `text` is the document with the conflict in its place. */
  analyze(document: vscode.TextDocument, conflict: Conflict, text: LineSource = linesOf(document)): ConflictAnalysis {
    return this.known(document)?.history?.analyze(conflict, text) ?? analyzeMarkers(conflict);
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

  /** A change that leaves a document unmodified came from the disk, perhaps from another merge. */
  private noticeReload({ document, reason, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (reason !== undefined || contentChanges.length === 0 || document.isDirty || !this.entries.has(document)) return;
    const { version } = document;
    setTimeout(() => document.isDirty || document.version !== version || this.outdate(document), DIRTY_DELAY_MS);
  }

  /** For a change in one repository, or in all. A first lookup does not yet know which is its own. */
  private outdateAll(changed?: Repository): void {
    for (const document of vscode.workspace.textDocuments) {
      const found = this.known(document);
      if (!changed || !found || found.repository === changed) this.outdate(document);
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

  private async lookUp(document: vscode.TextDocument, entry: Entry): Promise<FileVersions> {
    const { uri } = document;
    let repository: Repository | undefined;
    try {
      // Finding a repository for the first time fires its change event, which outdates nothing here.
      repository = await this.repositories.of(uri).finally(() => (entry.changedMeanwhile = false));
      if (!repository) {
        if (uri.scheme === 'file') this.repositories.explain(whyNoRepository(uri));
        return {};
      }
      const [stored, operation] = await Promise.all([repository.versions(uri.fsPath), repository.operation()]);
      if (!stored) return { repository };
      const versions = await decodeVersions(stored, document);
      const before = this.known(document);
      // What has been worked out from the same versions is kept.
      const prepared = before?.versions && sameVersions(before.versions, versions) ? before : await prepare(versions);
      return { ...prepared, repository, operation, markerSize: stored.markerSize };
    } catch (error) {
      this.repositories.explain(error);
      return { repository };
    }
  }
}

async function prepare(versions: Versions): Promise<FileVersions> {
  const history = new FileHistory(versions);
  const pause = pacer();
  for (const steps = history.prepareInSteps(); !steps.next().done;) await pause();
  return { versions, history };
}

function withProgress<T>(work: Promise<T>): Thenable<T> {
  const options = { location: vscode.ProgressLocation.Window, title: vscode.l10n.t('Reading the repository') };
  return vscode.window.withProgress(options, () => work);
}

function sameVersions(a: Versions, b: Versions): boolean {
  return a.base === b.base && a.ours === b.ours && a.theirs === b.theirs && a.ancestors?.length === b.ancestors?.length;
}

function whyNoRepository(uri: vscode.Uri): string {
  if (!vscode.workspace.isTrusted) return vscode.l10n.t('Repositories are not read in an untrusted workspace.');
  const folder = vscode.workspace.getWorkspaceFolder(uri)?.uri ?? vscode.Uri.joinPath(uri, '..');
  return vscode.l10n.t('No git, Mercurial or Subversion working copy was found in {0}.', folder.fsPath);
}
