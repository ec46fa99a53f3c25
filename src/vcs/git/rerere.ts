import { join } from 'node:path';
import { allOrNothing, readState, readWorkingFile } from '../disk';
import type { Checkout } from './checkout';

/** Those of the unmerged text files in which rerere has repeated an earlier resolution. */
export async function reusedAmong({ paths, gitFolder }: Checkout, names: string[]): Promise<Set<string>> {
  // MERGE_RR lists the conflicts that rerere has seen and could not resolve. It is there only if rerere is on.
  const list = await readState(gitFolder, 'MERGE_RR');
  const reused = new Set<string>();
  if (list === undefined) return reused;
  const waiting = new Set(list.split('\0').map((entry) => entry.slice(entry.indexOf('\t') + 1)));
  for (const name of names.filter((name) => !waiting.has(name))) {
    // Some commands leave conflicts without running rerere.
    if ((await readWorkingFile(paths.pathOf(name)))?.includes('<<<<<<<') === false) reused.add(name);
  }
  return reused;
}

/** Makes rerere forget the resolution, and writes the conflict into the file again. */
export async function forgetResolution({ git, paths, gitFolder }: Checkout, name: string): Promise<void> {
  await allOrNothing(
    [paths.pathOf(name)],
    [() => git.run(['checkout', '--merge', '--', name]), () => git.run(['rerere', 'forget', '--', name])],
    [join(gitFolder, 'index')],
  );
}
