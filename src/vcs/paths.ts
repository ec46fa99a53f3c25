import { realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { ifPresent } from './disk';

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
  const rest = relative(folder, path);
  return rest.split(sep)[0] === '..' || isAbsolute(rest) ? undefined : rest;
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

  /** Relative to the root, with forward slashes. */
  async nameOf(path: string): Promise<string> {
    if (path === this.root) return '.';
    const name = within(this.realRoot, join(await realFolder(dirname(path)), basename(path)));
    if (name === undefined) throw new Error(`${path} is outside the working copy ${this.root}.`);
    return name.split(sep).join('/');
  }
}
