import { dirname, relative, resolve, sep } from 'node:path';
import { findRepository } from '../vcs/find';
import { launch, type Launch } from '../vcs/launch';
import type { Repository } from '../vcs/repository';

/** Nobody waits at a key here, and one run of git may repeat hundreds of merges. */
const TIMEOUT_MS = 20 * 60_000;

export const launchPatiently: Launch = (job) => launch({ ...job, timeoutMs: TIMEOUT_MS });

/** The working copy of the current folder, if there is one. */
export async function currentRepository(): Promise<Repository | undefined> {
  // In a hook of `git commit --all`, what will be committed is in an index of its own.
  const index = resolve(process.env.GIT_INDEX_FILE ?? '');
  const repository: Repository | undefined = await findRepository(process.cwd(), {}, (job) => {
    const isOwnIndex = process.env.GIT_INDEX_FILE && dirname(index) === repository?.stateFiles.folder;
    return launchPatiently(isOwnIndex ? { ...job, env: { ...job.env, GIT_INDEX_FILE: index } } : job);
  });
  return repository;
}

export async function requireRepository(): Promise<Repository> {
  const repository = await currentRepository();
  if (repository) return repository;
  throw new Error(`${process.cwd()} is in no working copy of git, Jujutsu, Mercurial or Subversion.`);
}

/** A path as it is printed: from the root, with forward slashes. */
export function nameIn(root: string, path: string): string {
  return relative(root, path).replaceAll(sep, '/');
}
