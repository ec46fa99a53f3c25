import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import type { LineSource } from '../../markers/lines';
import { FileHistory } from '../../merge/history';
import { analyzeMarkers, type ConflictAnalysis, type Versions } from '../../merge/analysis';
import { operationFromLabels } from '../../vcs/labels';
import type { Operation, Repository, StoredVersions } from '../../vcs/repository';
import type { DocumentConflicts } from './documentConflicts';
import { DisposableOwner } from '../platform/disposableOwner';
import type { Repositories } from './repositories';
import { linesOf } from '../platform/text';
import { atMost, pacer } from '../platform/timing';

/** What the repository knows of one file. Empty where there is no repository, or it has no conflict in that file. */
export interface FileVersions {
  repository?: Repository;
  operation?: Operation;
  versions?: Versions;
  history?: FileHistory;
  markerSize?: number;
}

interface Entry {
  facts?: FileVersions;
  /** Absent when the facts are out of date. They still serve until newer ones arrive. */
  lookup?: Promise<FileVersions>;
  settled: boolean;
  /** Something changed while the lookup ran, so its facts will be out of date when they arrive. */
  overtaken?: boolean;
  askedAt: number;
}

/** How long after a lookup began a command still waits for facts that it could do without. */
const PATIENCE_MS = 5000;
/** A document learns that it is modified just after its first change. */
const DIRTY_DELAY_MS = 50;

async function decodeVersions(stored: StoredVersions, { encoding }: vscode.TextDocument): Promise<Versions> {
  const decode = (bytes: Uint8Array): Thenable<string> => vscode.workspace.decode(bytes, { encoding });
  const [base, ours, theirs] = await Promise.all([stored.base, stored.ours, stored.theirs].map(decode));
  const ancestors = stored.ancestors.map(async ({ name, bytes }) => ({ name, text: await decode(bytes) }));
  return { base, ours, theirs, ancestors: await Promise.all(ancestors) };
}

/** Fetches each document's facts in the background, and remembers them until its repository changes. */
export class VersionCache extends DisposableOwner {
  private readonly entries = new WeakMap<vscode.TextDocument, Entry>();
  private readonly learned = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  readonly onDidUpdate = this.learned.event;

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
    return this.entries.get(document)?.facts;
  }

  /** Starts a lookup, unless the facts are fresh. */
  ask(document: vscode.TextDocument): Promise<FileVersions> {
    const entry = this.entries.get(document) ?? { settled: false, askedAt: 0 };
    this.entries.set(document, entry);
    if (entry.lookup) return entry.lookup;
    Object.assign(entry, { settled: false, askedAt: Date.now() });
    return (entry.lookup = this.lookUp(document, entry).then((facts) => {
      Object.assign(entry, { facts, settled: true });
      if (entry.overtaken) entry.lookup = undefined;
      this.documents.setMarkerSize(document, facts.markerSize);
      this.learned.fire(document);
      return facts;
    }));
  }

  /** Waits for fresh facts, with progress. */
  async wait(document: vscode.TextDocument): Promise<FileVersions> {
    const lookup = this.ask(document);
    return this.entries.get(document)?.settled ? lookup : withProgress(lookup);
  }

  /** For a command that the facts would only improve: older ones will do, and a tool that hangs is given up on. */
  async waitBriefly(document: vscode.TextDocument): Promise<void> {
    const lookup = this.ask(document);
    const entry = this.entries.get(document);
    if (!entry || entry.settled || entry.facts?.history) return;
    await withProgress(atMost(entry.askedAt + PATIENCE_MS - Date.now(), lookup));
  }

  /** With what is known now. `text` is the document with the conflict in its place. */
  analyze(document: vscode.TextDocument, conflict: Conflict, text: LineSource = linesOf(document)): ConflictAnalysis {
    return this.known(document)?.history?.analyze(conflict, text) ?? analyzeMarkers(conflict);
  }

  operation(document: vscode.TextDocument, conflict: Conflict): Operation | undefined {
    const known = this.known(document)?.operation;
    return known && known.kind !== 'unknown' ? known : (operationFromLabels(conflict.labels) ?? known);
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
      const facts = this.known(document);
      if (!changed || !facts || facts.repository === changed) this.outdate(document);
    }
  }

  private outdate(document: vscode.TextDocument): void {
    const entry = this.entries.get(document);
    if (!entry) return;
    entry.overtaken = true;
    if (!entry.settled) return;
    entry.lookup = undefined;
    this.learned.fire(document);
  }

  private async lookUp(document: vscode.TextDocument, entry: Entry): Promise<FileVersions> {
    const { uri } = document;
    let repository: Repository | undefined;
    try {
      // Meeting a repository counts as a change in it, but nothing has been read yet.
      repository = await this.repositories.of(uri).finally(() => (entry.overtaken = false));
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
