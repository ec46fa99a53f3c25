import { lstat, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Side } from '../../markers/conflict';
import { ifPresent, setExecutable } from '../disk';
import { markUnless, propertiesUndecided } from '../manyFiles';
import { type Checkout, commonFolderOf } from './checkout';
import { type IndexedFile, lookUpFiles, MODE_PROPERTIES } from './conflicts';
import { hasPointerLines, holdsContent, localContent, MAX_POINTER_BYTES, type Pointer, readPointer } from './lfs';
import { pointersAmong } from './objects';
import { EXECUTABLE, hasModeConflict, isSubmodule, mergedMode, presentStages, writeIndex } from './stages';

/** Three pointers, with markers and labels between them. */
const MAX_MERGED_POINTER_BYTES = 8 * MAX_POINTER_BYTES;

/** See `Repository.markResolved`. */
export async function markResolved(checkout: Checkout, paths: string[], properties?: Side): Promise<void> {
  const whyNot = async (file: IndexedFile): Promise<string | undefined> => {
    if (file.isUnmerged && file.stages && hasModeConflict(file.stages) && !properties)
      return propertiesUndecided(file.name, MODE_PROPERTIES);
    return (await whyNotAsItIs(checkout, file)) ?? whyBrokenPointer(checkout, file);
  };
  await markUnless(await lookUpFiles(checkout, paths), whyNot, async (files) => {
    const modes = await modesToSet(checkout, files, properties);
    const plain = files.filter(({ clash }) => !clash).map(({ name }) => name);
    // Without `--update`, git refuses a tracked file in an ignored folder.
    await addFiles(checkout, '--update', plain);
    await updateEntries(checkout, ['--add', '--remove', '--replace'], await namesInClashes(checkout, files));
    for (const executable of [true, false]) {
      const names = [...modes.keys()].filter((name) => modes.get(name) === executable);
      for (const name of names) await setExecutable(checkout.paths.pathOf(name), executable);
      await updateEntries(checkout, [`--chmod=${executable ? '+' : '-'}x`], names);
    }
  });
}

export async function addFiles({ git, gitFolder }: Checkout, flag: string, names: string[]): Promise<void> {
  // Without names, git would take every file.
  if (names.length === 0) return;
  // Git refuses a path outside a sparse checkout's cone without this flag, which it has known only since 2.34.
  const sparse = (await ifPresent(lstat(join(gitFolder, 'info', 'sparse-checkout')))) ? ['--sparse'] : [];
  await writeIndex(git, ['add', flag, ...sparse, '--pathspec-from-file=-', '--pathspec-file-nul'], names);
}

async function updateEntries({ git }: Checkout, flags: string[], names: string[]): Promise<void> {
  if (names.length > 0) await writeIndex(git, ['update-index', ...flags, '-z', '--stdin'], names);
}

/** `git add` would not record a file that has taken a folder's place, and would take all that a folder holds. */
async function namesInClashes({ paths }: Checkout, files: IndexedFile[]): Promise<string[]> {
  const names: string[] = [];
  for (const { name, clash, isUnmerged } of files)
    if (clash && (isUnmerged || (await ifPresent(lstat(paths.pathOf(name))))?.isDirectory() === false))
      names.push(name);
  return names;
}

/** By name, whether it is to be executable, where `git add` would get that wrong. */
async function modesToSet({ git, paths }: Checkout, files: IndexedFile[], side?: Side): Promise<Map<string, boolean>> {
  const differing = files.flatMap(({ stages, isUnmerged }) =>
    isUnmerged && stages?.ours?.mode !== stages?.theirs?.mode ? (stages ?? []) : [],
  );
  const modes = new Map<string, boolean>();
  if (differing.length === 0) return modes;
  // Where the disk has no such bit, as on Windows, git takes our mode.
  const trustsDisk = (await git.text(['config', '--type=bool', '--default=true', 'core.fileMode'])).trim() === 'true';
  for (const file of differing) {
    const mode = side && hasModeConflict(file) ? file[side]?.mode : trustsDisk ? undefined : mergedMode(file);
    if (mode && (await ifPresent(lstat(paths.pathOf(file.name))))?.isFile()) modes.set(file.name, mode === EXECUTABLE);
  }
  return modes;
}

/** A clash can be marked once the user has settled it on disk, and a submodule only if it is checked out. */
async function whyNotAsItIs({ paths }: Checkout, { name, stages, clash }: IndexedFile): Promise<string | undefined> {
  const exists = async (other: string): Promise<boolean> => !!(await ifPresent(lstat(paths.pathOf(other))));
  if (!clash) {
    const isEmpty =
      stages && presentStages(stages).every(isSubmodule) && (await exists(name)) && !(await exists(`${name}/.git`));
    return isEmpty ? `The submodule ${name} is not checked out. Keep one side's commit instead.` : undefined;
  }
  const present: string[] = [];
  for (const entry of clash.entries) if (await exists(entry.name)) present.push(entry.name);
  if (clash.about === 'name')
    return present.length > 1 ? `One file is both ${present.join(' and ')}. Keep one side, or delete one.` : undefined;
  const copy = present.find((other) => other.startsWith(`${clash.name}~`));
  return copy && `Git has moved one side of ${clash.name} to ${copy}. Keep one side, or move or delete that file.`;
}

/** Git merges LFS pointers as text. Staging the result would replace the file's content with a dead pointer. */
async function whyBrokenPointer(checkout: Checkout, { path, name, stages }: IndexedFile): Promise<string | undefined> {
  const status = await ifPresent(lstat(path));
  if (!stages || !status?.isFile() || status.size > MAX_MERGED_POINTER_BYTES) return undefined;
  const bytes = await readFile(path);
  const ids = hasPointerLines(bytes) ? presentStages(stages).map(({ id }) => id) : [];
  const known = [...(await pointersAmong(checkout.git, ids)).values()];
  if (known.length === 0) return undefined;
  const pointer = readPointer(bytes);
  if (!pointer || !known.some(({ oid, size }) => oid === pointer.oid && size === pointer.size))
    return `${name} holds a Git LFS pointer that is neither side's. Keep one side's whole file instead.`;
  return requireContent(checkout, name, pointer).then(
    () => undefined,
    (error: Error) => error.message,
  );
}

export async function requireContent({ git, gitFolder }: Checkout, name: string, pointer: Pointer): Promise<string> {
  const content = await localContent(git, await commonFolderOf(gitFolder), pointer);
  if (content !== undefined && (await holdsContent(content, pointer))) return content;
  const cause = content === undefined ? 'has not been downloaded' : 'is damaged';
  throw new Error(
    `The Git LFS content of that version of ${name} ${cause}. Run "git lfs fetch" for its branch, then try again.`,
  );
}
