import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { cp, lstat, mkdir, readdir, readFile, readlink, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { ifPresent } from '../../vcs/disk';
import { type DiscardedFile, type DiscardRecord, parseDiscardRecord } from './record';
import type { FileAtRisk } from './workAtRisk';

export const KEPT_DAYS = 30;
const DAY_MS = 24 * 60 * 60 * 1000;
const RECORD = 'record.json';

/** Equal for files with the same bytes, and for links to the same place. */
export async function fingerprintOf(path: string): Promise<string> {
  const found = await ifPresent(lstat(path));
  if (found?.isSymbolicLink()) return `link ${await readlink(path)}`;
  if (!found?.isFile()) return found ? 'folder' : 'absent';
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('base64url');
}

/** What one step discarded: a folder with the record and the copies. */
export class Discarded {
  constructor(
    readonly folder: string,
    readonly record: DiscardRecord,
  ) {}

  copy(name: string): string {
    return join(this.folder, name);
  }

  async save(): Promise<void> {
    await writeFile(this.copy(`${RECORD}.tmp`), JSON.stringify(this.record), { flush: true });
    await rename(this.copy(`${RECORD}.tmp`), this.copy(RECORD));
  }

  /** Records how the step has left the files so far. */
  async noteFiles(): Promise<void> {
    for (const file of this.record.files) file.left = await fingerprintOf(file.path);
    await this.save();
  }

  async remove(): Promise<void> {
    await rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** The copy that belongs at the file's own path: its saved text, or else its staged one. */
  private mainCopy({ saved, staged }: DiscardedFile): string | undefined {
    const name = saved ?? staged.at(0);
    return name && this.copy(name);
  }

  /** Whether the file is now neither as the step left it, nor as it would be put back. */
  async hasNewerWork(file: DiscardedFile): Promise<boolean> {
    const now = await fingerprintOf(file.path);
    return ![file.left, 'absent'].includes(now) && !(await this.isInPlace(file));
  }

  isInPlace(file: DiscardedFile): Promise<boolean> {
    return isCopyOf(this.mainCopy(file), file.path);
  }

  /** Removes a file that was not there before the step, unless it has changed since. It may stand where a folder was. */
  async removeIfMade(file: DiscardedFile): Promise<void> {
    const isAsMade = !this.mainCopy(file) && (await fingerprintOf(file.path)) === file.left;
    if (isAsMade && !['folder', 'absent'].includes(file.left ?? '')) await rm(file.path);
  }

  /**
   * Writes the saved and staged texts back. One goes to the file's own path, if `inPlace`, and the others beside it.
   * Gives the paths of those others.
   */
  async putBack(file: DiscardedFile, inPlace: boolean): Promise<string[]> {
    const main = this.mainCopy(file);
    const names = [file.saved, ...file.staged, inPlace ? undefined : file.unsaved].filter((name) => name !== undefined);
    const beside: string[] = [];
    for (const copy of names.map((name) => this.copy(name))) {
      const { dir, name, ext } = parse(file.path);
      let target = inPlace && copy === main ? file.path : undefined;
      for (let number = 1; target === undefined; number++) {
        const free = join(dir, `${name} (${parse(copy).ext.slice(1)}${number > 1 ? ` ${number}` : ''})${ext}`);
        if ((await isCopyOf(copy, free)) || !(await ifPresent(lstat(free)))) beside.push((target = free));
      }
      if (!(await isCopyOf(copy, target))) await replaceWithCopy(copy, target);
    }
    // An editor needs a file to put the unsaved text in.
    if (inPlace && file.unsaved && !(await ifPresent(lstat(file.path))))
      await replaceWithCopy(this.copy(file.unsaved), file.path);
    return beside;
  }
}

async function isCopyOf(copy: string | undefined, path: string): Promise<boolean> {
  return copy !== undefined && (await fingerprintOf(copy)) === (await fingerprintOf(path));
}

/** In one step, so that a crash never leaves half a file, and a link is replaced and not followed. */
async function replaceWithCopy(copy: string, path: string): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  try {
    await cp(copy, draft, { verbatimSymlinks: true });
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/** The copies of discarded work, in a folder outside every repository. Several windows may share it. */
export class DiscardStore {
  constructor(private readonly folder: string) {}

  /**
   * Copies the files, runs the step, and notes how that left them, also if it fails. If the copy cannot be made, the
   * step does not run. `kept` is absent if there was nothing to copy.
   */
  async around<T>(
    about: Omit<DiscardRecord, 'version' | 'time' | 'files'>,
    files: FileAtRisk[],
    step: (kept?: Discarded) => Promise<T>,
  ): Promise<{ result: T; kept?: Discarded }> {
    if (files.length === 0 && !about.stash) return { result: await step() };
    const record: DiscardRecord = { version: 1, time: Date.now(), ...about, files: [] };
    const kept = new Discarded(join(this.folder, `${record.time}-${randomUUID()}`), record);
    try {
      await mkdir(kept.folder, { recursive: true, mode: 0o700 });
      for (const [index, file] of files.entries()) record.files.push(await copyInto(kept, file, index));
      await kept.save();
    } catch (cause) {
      await kept.remove().catch(() => undefined);
      throw new Error(`Nothing was changed, because no copy could be kept. ${(cause as Error).message}`, { cause });
    }
    try {
      return { result: await step(kept), kept };
    } finally {
      delete record.runningIn;
      await kept.noteFiles();
    }
  }

  /** Newest first. It also deletes those that have been kept for long enough. */
  async list(): Promise<Discarded[]> {
    const all: Discarded[] = [];
    for (const name of (await ifPresent(readdir(this.folder))) ?? []) {
      const folder = join(this.folder, name);
      const text = await ifPresent(readFile(join(folder, RECORD), 'utf8'));
      const record = text === undefined ? undefined : parseDiscardRecord(text);
      // A crash while copying leaves a folder without a record. Its name starts with its time.
      const time = text === undefined ? parseInt(name) : record?.time;
      if (time !== undefined && Date.now() - time > KEPT_DAYS * DAY_MS)
        await rm(folder, { recursive: true, force: true });
      else if (record) all.push(new Discarded(folder, record));
    }
    return all.sort((a, b) => b.record.time - a.record.time);
  }
}

async function copyInto(
  kept: Discarded,
  { path, saved, unsaved, staged }: FileAtRisk,
  index: number,
): Promise<DiscardedFile> {
  const file: DiscardedFile = { path, staged: staged.map((_, number) => `${index}-${number}.staged`) };
  if (saved) await cp(path, kept.copy((file.saved = `${index}.saved`)), { verbatimSymlinks: true });
  if (unsaved !== undefined) await writeFile(kept.copy((file.unsaved = `${index}.unsaved`)), unsaved);
  const found = await ifPresent(lstat(path));
  const mode = found?.isFile() ? found.mode : undefined;
  for (const [number, bytes] of staged.entries()) await writeFile(kept.copy(file.staged[number]), bytes, { mode });
  return file;
}
