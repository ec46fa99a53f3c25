import { chmod, cp, lstat, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAX_TEXT_BYTES } from './repository';

/** The result of a file operation, or undefined if the file is not there. */
export async function ifPresent<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** The trimmed text of a small state file. */
export async function readState(...path: string[]): Promise<string | undefined> {
  return (await ifPresent(readFile(join(...path), 'utf8')))?.trim();
}

/** No bytes stand for a link, a folder or a file too large for the editor. */
export async function readWorkingFile(path: string): Promise<Buffer | undefined> {
  const status = await ifPresent(lstat(path));
  return status && (status.isFile() && status.size <= MAX_TEXT_BYTES ? readFile(path) : Buffer.alloc(0));
}

/** Whether a plain file holds exactly these bytes. */
export async function holdsBytes(path: string, bytes: Uint8Array): Promise<boolean> {
  const status = await ifPresent(lstat(path));
  return !!status?.isFile() && status.size === bytes.length && (await readFile(path)).equals(bytes);
}

/** Undefined for anything but a plain file. */
export async function isExecutable(path: string): Promise<boolean | undefined> {
  const status = await ifPresent(lstat(path));
  return status?.isFile() ? (status.mode & 0o100) !== 0 : undefined;
}

/** Whoever may read the file may then run it. */
export async function setExecutable(path: string, executable: boolean): Promise<void> {
  const { mode } = await lstat(path);
  await chmod(path, executable ? mode | ((mode & 0o444) >> 2) : mode & ~0o111);
}

/** Runs a step that takes a side's whole files, modes and all, and gives each file back the mode that the merge gave it. */
export async function keepingModes(paths: string[], step: () => Promise<unknown>): Promise<void> {
  const before = await Promise.all(paths.map(isExecutable));
  await step();
  for (const [index, path] of paths.entries()) {
    const executable = before[index];
    if (executable !== undefined && (await isExecutable(path)) === !executable) await setExecutable(path, executable);
  }
}

export function inTheWay(path: string): Error {
  return new Error(`${path} is in the way, and is no part of the conflict. Move it first.`);
}

/** Refuses to have a folder replaced while it holds anything but these files. */
export async function requireOnly(folder: string, paths: string[]): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) await requireOnly(path, paths);
    else if (!paths.includes(path)) throw inTheWay(path);
  }
}

export async function withTemporaryFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'conflict-slides-'));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Hands a list to a tool in a temporary file: a command line holds only 32 kB on Windows. */
export function withListFile<T>(list: string, use: (path: string) => Promise<T>): Promise<T> {
  return withTemporaryFolder(async (folder) => {
    const path = join(folder, 'list');
    await writeFile(path, list);
    return use(path);
  });
}

/**
 * Runs steps in order. If one fails, the working files or folders are put back as they were. So are the tool's own
 * `records`, unless the first step failed: the cause may then be another process that is writing them.
 */
export async function allOrNothing(
  files: string[],
  steps: (() => Promise<unknown>)[],
  records: string[] = [],
): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'conflict-slides-'));
  const discard = (): Promise<void> => rm(folder, { recursive: true, force: true });
  const backups = [...files, ...records].map((path, index) => ({ path, backup: join(folder, `${index}`) }));
  let toRestore: typeof backups = [];
  try {
    await Promise.all(backups.map(({ path, backup }) => copyIfPresent(path, backup)));
    toRestore = backups.slice(0, files.length);
    for (const step of steps) {
      await step();
      toRestore = backups;
    }
  } catch (error) {
    for (const { path, backup } of toRestore) {
      await restore(path, backup).catch((cause: unknown) => {
        const problem = `${path} could not be put back. Its copy is ${backup}.`;
        throw new Error(`${(error as Error).message} ${problem}`, { cause });
      });
    }
    await discard();
    throw error;
  }
  await discard();
}

async function restore(path: string, backup: string): Promise<void> {
  // A file that could not be changed cannot be put back either, and need not be.
  const saved = await ifPresent(lstat(backup));
  if (saved?.isFile() && saved.size <= MAX_TEXT_BYTES && (await holdsBytes(path, await readFile(backup)))) {
    if (saved.mode === (await lstat(path)).mode) return;
  }
  await rm(path, { recursive: true, force: true });
  await copyIfPresent(backup, path);
}

async function copyIfPresent(from: string, to: string): Promise<void> {
  if (!(await ifPresent(lstat(from)))) return;
  await cp(from, to, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
}
