import * as vscode from 'vscode';
import { markersIn } from '../../markers/quoted';
import type { Versions } from '../../merge/analysis';
import { FileHistory } from '../../merge/history';
import type { Operation, Repository, StoredVersions } from '../../vcs/repository';
import { inSteps } from '../platform/timing';

/** What the repository knows of one file. Empty where there is no repository, or it has no conflict in that file. */
export interface FileVersions {
  repository?: Repository;
  operation?: Operation;
  versions?: Versions;
  history?: FileHistory;
  markerSize?: number;
  /** Markers that both sides have committed, which makes them text, such as a sample in a guide. */
  quoted?: Set<string>;
  /** Markers that one side has committed: a sample, or a conflict left by mistake. Only the user can tell. */
  committed?: Set<string>;
}

async function decodeVersions(stored: StoredVersions, { encoding }: vscode.TextDocument): Promise<Versions> {
  const decode = (bytes: Uint8Array): Thenable<string> => vscode.workspace.decode(bytes, { encoding });
  const [base, ours, theirs] = await Promise.all([stored.base, stored.ours, stored.theirs].map(decode));
  const ancestors = stored.ancestors.map(async ({ name, bytes }) => ({ name, text: await decode(bytes) }));
  return { base, ours, theirs, ancestors: await Promise.all(ancestors) };
}

async function prepare(versions: Versions, markerSize?: number): Promise<FileVersions> {
  const history = new FileHistory(versions);
  await inSteps(history.prepareInSteps());
  const [ours, theirs] = [versions.ours, versions.theirs].map((text) => markersIn(text, { markerSize }));
  const quoted = new Set([...ours].filter((markers) => theirs.has(markers)));
  return { versions, history, quoted, committed: new Set([...ours, ...theirs]) };
}

function sameVersions(a: Versions, b: Versions): boolean {
  return a.base === b.base && a.ours === b.ours && a.theirs === b.theirs && a.ancestors?.length === b.ancestors?.length;
}

/** Reads a document's versions from its repository. What `before` has worked out from the same versions is kept. */
export async function readVersions(
  repository: Repository,
  document: vscode.TextDocument,
  before?: FileVersions,
): Promise<FileVersions> {
  const [stored, operation] = await Promise.all([repository.versions(document.uri.fsPath), repository.operation()]);
  if (!stored) return { repository };
  const { markerSize } = stored;
  const versions = await decodeVersions(stored, document);
  const prepared =
    before?.versions && sameVersions(before.versions, versions) ? before : await prepare(versions, markerSize);
  return { ...prepared, repository, operation, markerSize };
}
