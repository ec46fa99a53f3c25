import { createReadStream } from 'node:fs';
import { lstat, readFile, readlink, unlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Side } from '../../markers/conflict';
import { allOrNothing, holdsBytes, ifPresent, withTemporaryFolder } from '../disk';
import { type Checkout, commonFolderOf } from './checkout';
import { locate } from './history';
import {
  hasPointerLines,
  holdsContent,
  localContent,
  MAX_POINTER_BYTES,
  NO_DOWNLOAD,
  type Pointer,
  readPointer,
} from './lfs';
import { lookUp, pointersAmong, workingForm } from './objects';
import { commitsOfSides, readProgress } from './operation';
import { isPlainFile, isSubmodule, kindsOf, presentStages, type Stages, stagesOf } from './stages';

/** Three pointers, with markers and labels between them. */
const MAX_MERGED_POINTER_BYTES = 8 * MAX_POINTER_BYTES;

export async function markResolved(checkout: Checkout, name: string): Promise<void> {
  await refuseBrokenPointer(checkout, name);
  // Without `--update`, git refuses a tracked file in an ignored folder.
  await checkout.git.run(['add', '--update', ...(await sparseFlag(checkout)), '--', name]);
}

/** The working file is written first and the index last, since only the file can be put back exactly. */
export async function keepSide(checkout: Checkout, file: Stages, side: Side): Promise<void> {
  const { git, paths } = checkout;
  const { name } = file;
  const path = paths.pathOf(name);
  const stage = file[side];
  const isFolder = (await ifPresent(lstat(path)))?.isDirectory();
  if (!stage) {
    const unstage = (): Promise<unknown> => git.run(['update-index', '--force-remove', '--', name]);
    if (isFolder) await unstage();
    else await allOrNothing([path], [() => ifPresent(unlink(path)), unstage]);
    return;
  }
  const id = (await blobWithoutMarkers(checkout, file, side)) ?? stage.id;
  const addEntry = ['update-index', '--add', '--cacheinfo', `${stage.mode},${id},${name}`];
  if (isFolder && isSubmodule(stage)) return void (await git.run(addEntry));
  const pointer = (await pointersAmong(git, [id])).get(id);
  const content = pointer && (await requireContent(checkout, name, pointer));

  const write = async (): Promise<void> => {
    // Git applies modes, links and filters only when it checks out from an index, so it gets one of its own.
    await withTemporaryFolder(async (folder) => {
      const env = { ...NO_DOWNLOAD, GIT_INDEX_FILE: join(folder, 'index') };
      await git.run(['update-index', '--no-split-index', ...addEntry.slice(1)], { env });
      await git.run(['checkout-index', '--force', '--', name], { env });
    });
    if (content) await writeFile(path, createReadStream(content));
  };
  await allOrNothing([path], [write, () => git.run(addEntry)]);
  // Until the index has the file's size and time, `git merge --abort` takes it for modified. Any `git status` does
  // the same, so a failure here is harmless.
  await git.run(['add', '--refresh', ...(await sparseFlag(checkout)), '--', name]).catch(() => undefined);
}

export async function changedSinceMerge({ git, paths }: Checkout, file: Stages): Promise<boolean> {
  const { name, ours, theirs } = file;
  // A merge leaves a submodule's checkout alone, and so does keeping a side.
  if (presentStages(file).every(isSubmodule)) return false;
  const path = paths.pathOf(name);
  const status = await ifPresent(lstat(path));
  if (!status || !(ours ?? theirs)) return !!status || !!(ours ?? theirs);

  // AUTO_MERGE is the tree that the merge wrote. Without it, only a file that git did not merge by lines is known.
  const [written] = await lookUp(git, [`AUTO_MERGE:${name}`]);
  const id = written?.id ?? ((await kindsOf(git, [file]))[0] === 'text' ? undefined : (ours ?? theirs)?.id);
  if (id === undefined || status.isDirectory()) return true;
  if (status.isSymbolicLink()) return (await readlink(path)) !== (await git.text(['cat-file', 'blob', id]));
  const left = await workingForm(git, name, id);
  const pointer = readPointer(left);
  return !(await holdsBytes(path, left)) && !(pointer && (await holdsContent(path, pointer)));
}

/** Git refuses a path outside a sparse checkout's cone without this flag, which it has known only since 2.34. */
async function sparseFlag({ gitFolder }: Checkout): Promise<string[]> {
  return (await ifPresent(lstat(join(gitFolder, 'info', 'sparse-checkout')))) ? ['--sparse'] : [];
}

/** Git merges LFS pointers as text. Staging the result would replace the file's content with a dead pointer. */
async function refuseBrokenPointer(checkout: Checkout, name: string): Promise<void> {
  const { git, paths } = checkout;
  const path = paths.pathOf(name);
  const status = await ifPresent(lstat(path));
  if (!status?.isFile() || status.size > MAX_MERGED_POINTER_BYTES) return;
  const bytes = await readFile(path);
  const file = hasPointerLines(bytes) ? await stagesOf(git, name) : undefined;
  const ids = file ? presentStages(file).map(({ id }) => id) : [];
  const known = [...(await pointersAmong(git, ids)).values()];
  if (known.length === 0) return;
  const pointer = readPointer(bytes);
  if (!pointer || !known.some(({ oid, size }) => oid === pointer.oid && size === pointer.size)) {
    throw new Error(`${name} holds a Git LFS pointer that is neither side's. Keep one side's whole file instead.`);
  }
  await requireContent(checkout, name, pointer);
}

async function requireContent({ git, gitFolder }: Checkout, name: string, pointer: Pointer): Promise<string> {
  const content = await localContent(git, await commonFolderOf(gitFolder), pointer);
  if (content !== undefined && (await holdsContent(content, pointer))) return content;
  const cause = content === undefined ? 'has not been downloaded' : 'is damaged';
  throw new Error(
    `The Git LFS content of that version of ${name} ${cause}. Run "git lfs fetch" for its branch, then try again.`,
  );
}

/** Where renames collide, git stages a first merge of the file, markers and all. The side's commit has none. */
async function blobWithoutMarkers({ git, gitFolder }: Checkout, file: Stages, side: Side): Promise<string | undefined> {
  const stage = file[side];
  if (file.base || !stage || !isPlainFile(stage)) return undefined;
  const sides = await commitsOfSides(git, await readProgress(git, gitFolder));
  const commit = side === 'ours' ? 'HEAD' : sides?.theirs;
  const committed = commit === undefined ? undefined : (await locate(git, file.name, commit, []))?.id;
  if (committed === undefined || committed === stage.id) return undefined;
  return /^<{8,} /m.test(await git.text(['cat-file', 'blob', stage.id])) ? committed : undefined;
}
