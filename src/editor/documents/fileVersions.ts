import * as vscode from 'vscode';
import { markersIn } from '../../markers/quoted';
import type { Versions } from '../../merge/analysis';
import { FileHistory } from '../../merge/history';
import { lazy } from '../../slides/once';
import type { Operation, Repository, StoredVersions } from '../../vcs/repository';
import { decode } from '../platform/bytes';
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
  const [base, ours, theirs] = await Promise.all(
    [stored.base, stored.ours, stored.theirs].map((bytes) => decode(bytes, encoding)),
  );
  const ancestors = stored.ancestors.map(async ({ name, bytes }) => ({ name, text: await decode(bytes, encoding) }));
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

/** What the repository gives for one file. */
export type Fetched = [stored: StoredVersions | undefined, operation: Operation];

/** Asks the repository once for all the files, when the first of them is wanted. */
export function fetchTogether(repository: Repository, uris: vscode.Uri[]): (uri: vscode.Uri) => Promise<Fetched> {
  const paths = uris.map(({ fsPath }) => fsPath);
  const fetch = lazy(() => Promise.all([repository.versionsOf(paths), repository.operation()]));
  return async (uri) => {
    try {
      const [all, operation] = await fetch();
      return [all[paths.indexOf(uri.fsPath)], operation];
    } catch (error) {
      if (uris.length === 1) throw error;
      // One file that cannot be read must not cost the others their versions.
      return fetchTogether(repository, [uri])(uri);
    }
  };
}

/** Makes a document's versions ready for use. What `before` has worked out from the same versions is kept. */
export async function readVersions(
  repository: Repository,
  document: vscode.TextDocument,
  [stored, operation]: Fetched,
  before?: FileVersions,
): Promise<FileVersions> {
  if (!stored) return { repository };
  const { markerSize } = stored;
  const versions = await decodeVersions(stored, document);
  const prepared =
    before?.versions && sameVersions(before.versions, versions) ? before : await prepare(versions, markerSize);
  return { ...prepared, repository, operation, markerSize };
}
