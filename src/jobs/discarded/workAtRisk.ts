import { lstat, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ifPresent } from '../../vcs/disk';
import type { Repository } from '../../vcs/repository';

/** The most that is copied for one step. */
export const MAX_COPY_BYTES = 200 * 2 ** 20;

/** The texts of one file that are to be copied before a step. */
export interface FileAtRisk {
  path: string;
  /** Some of its texts exist nowhere else. The others are copied only so that Undo can give them back. */
  isOwn: boolean;
  saved: boolean;
  unsaved?: string;
  staged: Uint8Array[];
  bytes: number;
}

export interface RiskScope {
  repository?: Repository;
  /** Files and folders. By default every tracked file. */
  paths?: string[];
  /** Also copy those of `paths` that a commit holds, or that the merge wrote. */
  wholeFiles?: boolean;
  /** By path, the text of each editor in scope that differs from its file. */
  unsaved?: Map<string, string>;
}

/** What a step would discard. Outside a repository, that is all of each file. */
export async function workAtRisk({ repository, paths, wholeFiles, unsaved }: RiskScope): Promise<FileAtRisk[]> {
  const files = new Map<string, FileAtRisk>();
  const at = (path: string): FileAtRisk => {
    const file = files.get(path) ?? { path, isOwn: false, saved: false, staged: [], bytes: 0 };
    files.set(path, file);
    return file;
  };
  const addSaved = async (path: string, isOwn: boolean): Promise<void> => {
    const found = await ifPresent(lstat(path));
    if (found?.isDirectory()) for (const name of await readdir(path)) await addSaved(join(path, name), isOwn);
    else if (found && !at(path).saved) Object.assign(at(path), { saved: true, isOwn, bytes: found.size });
  };

  const own = paths?.length === 0 ? [] : ((await repository?.ownWork(paths)) ?? []);
  for (const { path } of own.filter(({ saved }) => saved)) await addSaved(path, true);
  for (const path of !repository || wholeFiles ? (paths ?? []) : []) {
    // A folder that a commit holds, such as a submodule, can be huge.
    if (!repository || !(await ifPresent(lstat(path)))?.isDirectory()) await addSaved(path, !repository);
    if (repository) at(path);
  }
  for (const { path, staged } of own.filter(({ staged }) => staged.length > 0))
    Object.assign(at(path), { isOwn: true, staged, bytes: at(path).bytes + sum(staged.map(({ length }) => length)) });
  for (const [path, text] of unsaved ?? [])
    Object.assign(at(path), { isOwn: true, unsaved: text, bytes: at(path).bytes + Buffer.byteLength(text) });
  return [...files.values()];
}

/** Those that fit the limit together. Work that exists nowhere else goes first, and small files before large. */
export function thoseThatFit(files: FileAtRisk[], room = MAX_COPY_BYTES): FileAtRisk[] {
  return files
    .toSorted((a, b) => Number(b.isOwn) - Number(a.isOwn) || a.bytes - b.bytes)
    .filter(({ bytes }) => bytes <= room && (room -= bytes) >= 0);
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
