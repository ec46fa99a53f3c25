import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { sameLines } from '../../markers/lines';
import { keyFor, keysOf, type ConflictKey, type PlacedConflict } from '../../slides/remembered/key';
import {
  bestResolution,
  parseResolutions,
  pastBounds,
  printResolutions,
  withoutResolution,
  withResolution,
  type StoredResolution,
} from '../../slides/remembered/record';
import { removeStoredFile, writeStoredFile } from '../platform/storage';

const WRITES_BETWEEN_PRUNINGS = 100;

function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 24);
}

/**
 * Remembered resolutions, in one small file for each conflict of each repository. Nothing is cached, so that all windows
 * see the same. A deck is built without waiting, so the files are read synchronously.
 */
export class ResolutionStore {
  private writes = 0;

  constructor(
    private readonly folder: string,
    /** A store that cannot be used must not keep anyone from resolving conflicts. */
    private readonly onFailure: (error: unknown) => void,
  ) {}

  recall(root: string, conflict: PlacedConflict): string[] | undefined {
    const known = keysOf(conflict).flatMap((key) =>
      (this.read(this.fileOf(root, key)) ?? []).map((resolution) => ({ ...resolution, key })),
    );
    const best = bestResolution(known, ({ place, key }) => place === hash(key.place));
    return best && best.key.head.concat(best.lines, best.key.tail);
  }

  /** Gives the function that takes it back. */
  remember(root: string, conflict: PlacedConflict, resolution: string[]): () => void {
    const { key, lines } = keyFor(conflict, resolution);
    const file = this.fileOf(root, key);
    const fresh = { place: hash(key.place), time: Date.now(), lines };
    const earlier = this.read(file)?.find((other) => other.place === fresh.place && sameLines(other.lines, lines));
    this.update(file, (known) => withResolution(known, fresh));
    if (this.writes++ % WRITES_BETWEEN_PRUNINGS === 0) this.prune().catch(this.onFailure);
    return () =>
      this.update(file, (known) => (earlier ? withResolution(known, earlier) : withoutResolution(known, fresh)));
  }

  /** Forgets what one repository remembers, or all. Gives the number of conflicts. */
  async clear(root?: string): Promise<number> {
    const prefix = root === undefined ? '' : hash(root);
    return this.delete(await this.list(prefix));
  }

  async prune(): Promise<void> {
    const files = [];
    for (const path of await this.list('')) {
      const found = await stat(path).catch(() => undefined);
      if (found) files.push({ path, time: found.mtimeMs, size: found.size });
    }
    await this.delete(pastBounds(files, Date.now()).map(({ path }) => path));
  }

  private fileOf(root: string, key: ConflictKey): string {
    return join(this.folder, `${hash(root)}-${hash(key.conflict)}.json`);
  }

  private read(file: string): StoredResolution[] | undefined {
    try {
      return existsSync(file) ? parseResolutions(readFileSync(file, 'utf8'), Date.now()) : [];
    } catch (error) {
      this.onFailure(error);
      return undefined;
    }
  }

  private update(file: string, change: (known: StoredResolution[]) => StoredResolution[]): void {
    const known = this.read(file);
    if (!known) return;
    const resolutions = change(known);
    try {
      if (resolutions.length === 0) removeStoredFile(file);
      else writeStoredFile(file, printResolutions(resolutions));
    } catch (error) {
      this.onFailure(error);
    }
  }

  private async list(prefix: string): Promise<string[]> {
    const names = existsSync(this.folder) ? await readdir(this.folder) : [];
    return names.filter((name) => name.startsWith(prefix)).map((name) => join(this.folder, name));
  }

  /** Leaves the files of other versions, and those that another window has just deleted. */
  private async delete(paths: string[]): Promise<number> {
    let count = 0;
    for (const path of paths) {
      const text = await readFile(path, 'utf8').catch(() => undefined);
      if (text === undefined || !parseResolutions(text, Date.now())) continue;
      await rm(path, { force: true });
      count++;
    }
    return count;
  }
}
