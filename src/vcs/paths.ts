import { realpath } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { ifPresent } from './disk';
import { folded, nameWithin } from './platforms';

/** A folder and all that hold it, nearest first. */
export function* foldersAbove(folder: string): Generator<string> {
  for (let previous = ''; folder !== previous; previous = folder, folder = dirname(folder)) yield folder;
}

/** Resolves the links in as much of a path as exists: a deleted file may take its folder along. */
export async function realFolder(folder: string): Promise<string> {
  for (const above of foldersAbove(folder)) {
    const real = await ifPresent(realpath(above));
    if (real !== undefined) return join(real, relative(above, folder));
  }
  return folder;
}

function within(folder: string, path: string): string | undefined {
  return nameWithin(folder, path, process.platform);
}

/** Converts between the caller's paths, which may pass through links, and the names a system gives its files. */
export class Paths {
  private constructor(
    readonly realRoot: string,
    /** The highest folder of the working copy that the caller's path passes through. */
    private readonly entry: { spelled: string; real: string },
  ) {}

  static async enteredAt(folder: string, realRoot: string): Promise<Paths> {
    let entry = { spelled: realRoot, real: realRoot };
    for (const spelled of foldersAbove(folder)) {
      const real = await realFolder(spelled);
      if (within(realRoot, real) === undefined) break;
      entry = { spelled, real };
      if (real === realRoot) break;
    }
    return new Paths(realRoot, entry);
  }

  /** A link into the middle of a working copy gives the root no spelling but its real one. */
  get root(): string {
    return this.pathOf('');
  }

  pathOf(name: string): string {
    const real = join(this.realRoot, name);
    const rest = within(this.entry.real, real);
    return rest === undefined ? real : join(this.entry.spelled, rest);
  }

  /** The same in the disk's own case and Unicode form, which is how the editor knows the file. */
  async pathOnDisk(name: string): Promise<string> {
    return this.pathOf(await this.spellingOnDisk(name));
  }

  /** Relative to the root, with forward slashes. */
  async nameOf(path: string): Promise<string> {
    if (within(this.root, path) === '') return '.';
    const name = within(this.realRoot, join(await realFolder(dirname(path)), basename(path)));
    if (name === undefined) throw new Error(`${path} is outside the working copy ${this.root}.`);
    return name;
  }

  /** The same, or else the one of a system's `recorded` names that is this file in another case or Unicode form. */
  async nameAmong(path: string, recorded: string[]): Promise<string> {
    const name = await this.nameOf(path);
    if (recorded.includes(name)) return name;
    const [key, spelling] = [folded(name), await this.spellingOnDisk(name)];
    for (const other of recorded) {
      if (folded(other) === key && (await this.spellingOnDisk(other)) === spelling) return other;
    }
    return name;
  }

  /** Whether two spellings are one file depends on the volume, not on the platform, so the disk is asked. */
  private async spellingOnDisk(name: string): Promise<string> {
    const path = join(this.realRoot, name);
    // A link in conflict may lead nowhere, or to itself.
    const real = within(this.realRoot, await realFolder(path).catch(() => path));
    return real !== undefined && folded(real) === folded(name) ? real : name;
  }
}
