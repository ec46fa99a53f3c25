import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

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

/** Hands a list to a tool in a temporary file: a command line holds only 32 kB on Windows. */
export async function withListFile<T>(list: string, use: (path: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'conflict-slides-'));
  try {
    const path = join(folder, 'list');
    await writeFile(path, list);
    return await use(path);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
