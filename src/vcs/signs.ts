// Whether a working copy may be in a merge, from the disk alone. A window without conflicts loads no more of `vcs`.
import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { ifPresent, readState } from './disk';
import { hasStages } from './git/indexFile';
import { hasStateFiles } from './git/operation';
import { readMergeState } from './hg/mergeState';
import { mergeParents, unfinishedCommand } from './hg/operation';
import { foldersAbove, realFolder } from './paths';
import type { System } from './repository';
import { DATABASE, hasConflictRows } from './svn/database';

/** The folder in which a system keeps a working copy's state, such as `.git`. */
export interface StateFolder {
  system: System;
  path: string;
}

/** In a linked worktree or a submodule, `.git` is a file that names the folder. */
export async function gitFolderOf(dotGit: string, realRoot: string): Promise<string | undefined> {
  if (!(await stat(dotGit)).isFile()) return dotGit;
  const named = /^gitdir: (.+)/.exec((await readState(dotGit)) ?? '');
  return named ? resolve(realRoot, named[1]) : undefined;
}

/** Those of every working copy that holds this folder. */
export async function stateFoldersAbove(folder: string): Promise<StateFolder[]> {
  const found: StateFolder[] = [];
  for (const root of foldersAbove(await realFolder(folder))) {
    for (const system of ['jj', 'git', 'hg', 'svn'] as const) {
      const dotted = join(root, `.${system}`);
      if (!(await ifPresent(stat(dotted)))) continue;
      const path = system === 'git' ? await gitFolderOf(dotted, root) : dotted;
      if (path) found.push({ system, path });
    }
  }
  return found;
}

/** Jujutsu keeps conflicts in other revisions too, which only it can tell, so there the answer is always yes. */
export async function mayBeMergingIn({ system, path }: StateFolder): Promise<boolean> {
  if (system === 'git') return (await hasStateFiles(path)) || hasStages(path);
  if (system === 'svn') return hasConflictRows(join(path, '..', DATABASE));
  if (system !== 'hg') return true;
  const signs = [readMergeState, unfinishedCommand, mergeParents].map((read) => read(path));
  return Promise.all(signs).then(
    (found) => found.some(Boolean),
    () => true,
  );
}
