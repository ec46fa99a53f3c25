import { resolve } from 'node:path';
import { readState } from '../disk';
import type { Paths } from '../paths';
import type { Tool } from '../tool';

/** One git working tree. */
export interface Checkout {
  git: Tool;
  paths: Paths;
  /** Holds this working tree's index and the state of its operation. */
  gitFolder: string;
}

/** The folder that linked worktrees share: objects, settings and references. */
export async function commonFolderOf(gitFolder: string): Promise<string> {
  return resolve(gitFolder, (await readState(gitFolder, 'commondir')) ?? '.');
}
