// No jj command gives the whole versions of a conflicted file, or says which side lacks it. So they are read from the
// git repository that stores jj's commits, where the header of a conflicted commit lists a tree for each side and base.
import { readFile, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { readState } from '../disk';
import type { Checkout } from '../git/checkout';
import { lookUp, readBlobs } from '../git/objects';
import type { SideCommits } from '../git/operation';
import { isPlainFile, type Stage } from '../git/stages';
import type { Paths } from '../paths';
import type { Tool } from '../tool';
import { inBatches } from './commands';
import { readLabel } from './labels';

/** One side or base of a file. */
export interface Version {
  label: string;
  /** Absent where it has no such file. */
  entry?: Stage;
}

/** There is one more side than there are bases. */
export interface FileConflict {
  name: string;
  sides: Version[];
  bases: Version[];
}

/** Git, pointed at the store of a workspace. */
export async function openStore(paths: Paths, jj: Tool): Promise<Checkout> {
  const jjFolder = join(paths.realRoot, '.jj');
  let repo = join(jjFolder, 'repo');
  // In a further workspace, `repo` is a file that names the folder.
  if ((await stat(repo)).isFile()) repo = resolve(jjFolder, await readFile(repo, 'utf8'));
  const target = await readState(repo, 'store', 'git_target');
  if (!target) throw new Error('Only a Jujutsu repository that is stored in git can be read.');
  const gitFolder = resolve(repo, 'store', target);
  return { git: jj.other('git', { GIT_DIR: gitFolder }), paths, gitFolder };
}

/** The versions of files that are in conflict in a commit. */
export async function readConflicts(git: Tool, commit: string, names: string[]): Promise<FileConflict[]> {
  if (names.length === 0) return [];
  const [header] = (await git.text(['cat-file', 'commit', commit])).split('\n\n', 1);
  const trees = /^jj:trees (.+)/m.exec(header)?.[1].split(' ');
  if (!trees) throw new Error(`The commit ${commit} does not list the sides of its conflicts.`);
  const labels = /\njj:conflict-labels ([^\n]*(?:\n [^\n]*)*)/.exec(header)?.[1].split('\n ') ?? [];
  const listings = await Promise.all(trees.map((tree) => entriesIn(git, tree, names)));
  return names.map((name) => {
    const versions = listings.map((entries, at) => ({ label: labels[at] ?? '', entry: entries.get(name) }));
    const [sides, bases] = [0, 1].map((parity) => versions.filter((_, at) => at % 2 === parity));
    return simplified({ name, sides, bases });
  });
}

/** What a tree or a commit holds under these names. */
export async function entriesIn(git: Tool, tree: string, names: string[]): Promise<Map<string, Stage>> {
  const entries = new Map<string, Stage>();
  for (const batch of inBatches(names)) {
    const listing = await git.text(['ls-tree', '-z', '--full-tree', tree, '--', ...batch]);
    for (const [, mode, id, name] of listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)) entries.set(name, { mode, id });
  }
  return entries;
}

export function sameEntry(a: Stage | undefined, b: Stage | undefined): boolean {
  return a?.id === b?.id && a?.mode === b?.mode;
}

/** A side that equals a base cancels it, and the side after that base takes its place: the order of jj's markers. */
function simplified(conflict: FileConflict): FileConflict {
  const [sides, bases] = [[...conflict.sides], [...conflict.bases]];
  for (let at = 0; at < sides.length;) {
    const base = bases.findIndex(({ entry }) => sameEntry(entry, sides[at].entry));
    if (base < 0) {
      at++;
      continue;
    }
    sides[at] = sides[base + 1];
    sides.splice(base + 1, 1);
    bases.splice(base, 1);
  }
  return { ...conflict, sides, bases };
}

export function presentEntries({ sides, bases }: FileConflict): Stage[] {
  return [...sides, ...bases].flatMap(({ entry }) => entry ?? []);
}

/** For each file, the bytes of its sides, then of its bases. None if one is no plain file, or is too large for an editor. */
export async function contentsOf(git: Tool, files: (FileConflict | undefined)[]): Promise<(Buffer[] | undefined)[]> {
  const entries = files.flatMap((file) => (file ? presentEntries(file) : []));
  const blobs = await blobsOf(git, entries.filter(isPlainFile));
  return files.map((file) => {
    if (!file || !presentEntries(file).every(isPlainFile)) return undefined;
    const contents = [...file.sides, ...file.bases].map(({ entry }) => (entry ? blobs.get(entry.id) : Buffer.alloc(0)));
    return contents.every((bytes) => bytes !== undefined) ? contents : undefined;
  });
}

/** By id. One that is too large for an editor is left out. */
export async function blobsOf(git: Tool, entries: Stage[]): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  const ids = entries.map(({ id }) => id);
  for await (const [id, bytes] of readBlobs(git, ids)) if (bytes) blobs.set(id, bytes);
  return blobs;
}

export async function commitsNamedBy(git: Tool, versions: Version[]): Promise<string[]> {
  const names = versions.flatMap(({ label }) => readLabel(label)?.commitIds ?? []).map((id) => `${id}^{commit}`);
  return (await lookUp(git, names)).flatMap((object) => object?.id ?? []);
}

/** The commit, among those in a version's label, that has just this version of the file. */
export async function commitHolding(git: Tool, name: string, version: Version): Promise<string | undefined> {
  for (const commit of await commitsNamedBy(git, [version])) {
    if (sameEntry((await entriesIn(git, commit, [name])).get(name), version.entry)) return commit;
  }
  return undefined;
}

/** The three commits that were merged. Undefined if there were more. */
export async function mergedCommits(git: Tool, { sides, bases }: FileConflict): Promise<SideCommits | undefined> {
  const named = await Promise.all([...sides, ...bases].map((version) => commitsNamedBy(git, [version])));
  if (named.length !== 3 || named.some((commits) => commits.length !== 1)) return undefined;
  const [ours, theirs, base] = named.flat();
  return { base, ours, theirs };
}
