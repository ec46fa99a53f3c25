import { stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { ifPresent } from './disk';
import { openGit } from './git/repository';
import { openHg } from './hg/repository';
import { openJj } from './jj/repository';
import type { Launch } from './launch';
import { foldersAbove, Paths, realFolder } from './paths';
import type { Repository, System } from './repository';
import { openSvn } from './svn/repository';
import { type Programs, Tool } from './tool';

/** Each gives undefined if the folder only looks like its own. */
const OPENERS: [System, (paths: Paths, tool: Tool) => Promise<Repository | undefined>][] = [
  // Jujutsu may share its folder with git, but `git add` would resolve nothing there.
  ['jj', openJj],
  ['git', openGit],
  ['hg', openHg],
  ['svn', openSvn],
];

/** The nearest working copy that holds a file or folder. Reads the disk only. */
export async function findRepository(
  path: string,
  programs: Programs = {},
  launch?: Launch,
): Promise<Repository | undefined> {
  const start = (await ifPresent(stat(path)))?.isDirectory() ? resolve(path) : dirname(resolve(path));
  for (const folder of foldersAbove(await realFolder(start))) {
    for (const [system, open] of OPENERS) {
      if (!(await ifPresent(stat(join(folder, `.${system}`))))) continue;
      const tool = new Tool(system, folder, { programs, launch });
      const repository = await open(await Paths.enteredAt(start, folder), tool);
      if (repository) return repository;
    }
  }
  return undefined;
}
