import { readWorkingFile } from '../disk';
import type { MergedFile } from '../repository';
import type { Tool } from '../tool';
import type { Checkout } from './checkout';
import { attributesOf, isText, lookUp, readBlobs, renamesBetween, workingForm } from './objects';
import { commitsOfSides, type Progress, type SideCommits } from './operation';
import { isPlainFile, presentStages, readStages, resolvedFiles, type Stages, unmergedFiles } from './stages';

const VERSIONS = ['base', 'ours', 'theirs', 'result', 'marked', 'staged'] as const;
/** Under these a working file differs from its blob by more than line ends. */
const CONVERSIONS = ['filter', 'working-tree-encoding', 'ident'];
const NO_BYTES = Buffer.alloc(0);

/** A file and the id of each version's blob. */
interface Entry extends Partial<Record<(typeof VERSIONS)[number], string>> {
  name: string;
  conflicted: boolean;
  /** Some version is a symbolic link or a submodule. */
  special: boolean;
}

interface Change {
  name: string;
  /** For a change that is not staged, the blob in the index. */
  id?: string;
  special: boolean;
}

export async function filesOfOperation(checkout: Checkout, progress: Progress): Promise<MergedFile[]> {
  const { git } = checkout;
  const [unmerged, resolved, sides] = await Promise.all([
    unmergedFiles(git),
    resolvedFiles(git),
    commitsOfSides(git, progress),
  ]);
  // The record of resolved files outlives the commit.
  if (progress.operation.kind === 'unknown' && unmerged.length === 0) return [];
  const { tree, conflicted } = (sides && (await automaticMerge(git, sides, progress))) ?? {};
  // The strategy that applies patches also records, as resolved, files that it merged cleanly.
  const names = conflicted && new Set(conflicted.map(({ name }) => name));
  const recorded = [...resolved.filter(({ name }) => names?.has(name) ?? true), ...unmerged];
  const [inIndex, onDisk] = await Promise.all([
    tree ? changesFrom(git, ['diff-index', '--cached', tree]) : [],
    unstagedChanges(git),
  ]);
  const entries = await entriesOf(git, recorded, tree ? [...inIndex, ...onDisk] : [], sides);
  const staged = new Map(onDisk.map(({ name, id }) => [name, id]));
  const files = await load(
    checkout,
    entries.map((entry) => ({ ...entry, staged: staged.get(entry.name) })),
    tree,
  );
  for (const file of files) file.result = await readWorkingFile(file.path);
  return files;
}

export async function filesOfCommit(checkout: Checkout, commit: string): Promise<MergedFile[]> {
  const { git } = checkout;
  const revisions = ['^{commit}', '^1', '^2', '^3'].map((suffix) => commit + suffix);
  const [merge, ours, theirs, third] = (await lookUp(git, revisions)).map((object) => object?.id);
  if (!merge) throw new Error(`There is no commit ${commit}.`);
  if (!ours || !theirs || third) throw new Error(`${commit} is not a merge of two commits.`);
  const [{ tree, conflicted }, base] = await Promise.all([
    mergeAgain(git, ours, theirs),
    git.text(['merge-base', ours, theirs], { emptyCode: 1 }),
  ]);
  const changes = await changesFrom(git, ['diff-tree', '-r', tree, merge]);
  const entries = await entriesOf(git, conflicted, changes, { base: base.trim(), ours, theirs });
  const results = await lookUp(
    git,
    entries.map(({ name }) => `${merge}:${name}`),
  );
  return load(
    checkout,
    entries.map((entry, index) => ({ ...entry, result: results[index]?.id })),
    tree,
  );
}

/** The tree that the merge gave before anyone changed it, if git can tell. */
async function automaticMerge(
  git: Tool,
  sides: SideCommits,
  progress: Progress,
): Promise<{ tree: string; conflicted?: Stages[] } | undefined> {
  if (progress.incoming?.octopus) return undefined;
  // Applying patches leaves the AUTO_MERGE of an earlier merge in place.
  const [recorded] = progress.rebase?.backend === 'apply' ? [] : await lookUp(git, ['AUTO_MERGE']);
  return recorded ? { tree: recorded.id } : mergeSidesAgain(git, sides, progress);
}

/** The operation's merge, made from its commits alone. Undefined if this git cannot do that. */
export async function mergeSidesAgain(
  git: Tool,
  sides: SideCommits,
  progress: Progress,
): Promise<{ tree: string; conflicted: Stages[] } | undefined> {
  if (!(await canMergeAgain(git))) return undefined;
  if (progress.incoming?.applied === 'merged') return mergeAgain(git, sides.ours, sides.theirs);
  if (!(await lookUp(git, [sides.base]))[0]) return undefined;
  // Before 2.40 `merge-tree` takes no base, so each side's tree is put in a loose commit on top of it.
  const env = Object.fromEntries(
    ['AUTHOR_NAME', 'AUTHOR_EMAIL', 'COMMITTER_NAME', 'COMMITTER_EMAIL'].map((name) => [`GIT_${name}`, 'unused']),
  );
  const onBase = async (side: string): Promise<string> =>
    (await git.text(['commit-tree', '--no-gpg-sign', '-p', sides.base, `${side}^{tree}`], { env })).trim();
  return mergeAgain(git, await onBase(sides.ours), await onBase(sides.theirs));
}

async function canMergeAgain(git: Tool): Promise<boolean> {
  const [major, minor] = (await git.text(['version'])).match(/\d+/g)?.map(Number) ?? [];
  return major > 2 || minor >= 38;
}

/** Touches neither the index nor the working tree. */
async function mergeAgain(git: Tool, ours: string, theirs: string): Promise<{ tree: string; conflicted: Stages[] }> {
  const args = ['merge-tree', '--write-tree', '-z', '--no-messages', '--allow-unrelated-histories', ours, theirs];
  const output = await git.text(args, { emptyCode: 1 }).catch(async (error: unknown) => {
    throw (await canMergeAgain(git)) ? error : new Error('Reviewing a merge commit needs git 2.38 or later.');
  });
  const [tree] = output.split('\0', 1);
  if (!tree) throw new Error(`Git could not merge ${ours} and ${theirs} again.`);
  return { tree, conflicted: readStages(output) };
}

async function changesFrom(git: Tool, command: string[]): Promise<Change[]> {
  const output = await git.text([command[0], '-z', '--no-renames', '--ignore-submodules', ...command.slice(1), '--']);
  return Array.from(output.matchAll(/:(\d+ \d+) \w+ \w+ \w\0([^\0]+)\0/g), ([, modes, name]) => ({
    name,
    special: hasSpecialMode(modes),
  }));
}

/** Working files that differ from the index. Unlike `diff-files`, `status` leaves out those that were only touched. */
async function unstagedChanges(git: Tool): Promise<Change[]> {
  const flags = ['--porcelain=v2', '-z', '--no-renames', '--untracked-files=no', '--ignore-submodules'];
  return (await git.text(['status', ...flags])).split('\0').flatMap((line) => {
    const [, modes, id, name] = /^1 .[^.] \S+ (\d+ \d+ \d+) \w+ (\w+) ([^]+)/.exec(line) ?? [];
    return name ? { name, id, special: hasSpecialMode(modes) } : [];
  });
}

function hasSpecialMode(modes: string): boolean {
  return /\b1[26]0000/.test(modes);
}

async function entriesOf(git: Tool, conflicted: Stages[], changes: Change[], sides?: SideCommits): Promise<Entry[]> {
  const entries = new Map<string, Entry>();
  for (const file of conflicted) {
    const { name, base, ours, theirs } = file;
    const special = !presentStages(file).every(isPlainFile);
    entries.set(name, { name, conflicted: true, special, base: base?.id, ours: ours?.id, theirs: theirs?.id });
  }
  const clean = changes.filter(({ name }) => !entries.has(name));
  for (const entry of sides ? await cleanEntries(git, clean, sides) : []) entries.set(entry.name, entry);
  return [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The index keeps no stages of a file that merged cleanly, so its versions are found in the three commits. */
async function cleanEntries(git: Tool, changes: Change[], sides: SideCommits): Promise<Entry[]> {
  if (changes.length === 0) return [];
  const [base] = await lookUp(git, [sides.base]);
  const [ourRenames, theirRenames] = await Promise.all(
    [sides.ours, sides.theirs].map(async (side) => (base ? renamesBetween(git, base.id, side) : [])),
  );
  const oldNames = new Map([...ourRenames, ...theirRenames].map(([from, to]) => [to, from]));
  const [ourNames, theirNames] = [new Map(ourRenames), new Map(theirRenames)];
  const blobs = await lookUp(
    git,
    changes.flatMap(({ name }) => {
      const old = oldNames.get(name) ?? name;
      // A name that was renamed away and is in use again belongs to another file.
      const [ours, theirs] = [ourNames, theirNames].map((names) => (oldNames.has(name) && names.get(old)) || old);
      return [base ? `${base.id}:${old}` : '', `${sides.ours}:${ours}`, `${sides.theirs}:${theirs}`];
    }),
  );
  return changes.map(({ name, special }, index) => {
    const [base, ours, theirs] = blobs
      .slice(3 * index, 3 * index + 3)
      .map((object) => (object?.type === 'blob' ? object.id : undefined));
    return { name, conflicted: false, special, base, ours, theirs };
  });
}

async function load({ git, paths }: Checkout, entries: Entry[], tree?: string): Promise<MergedFile[]> {
  const withMarkers = tree ? entries.filter(({ conflicted }) => conflicted) : [];
  const marked = await lookUp(
    git,
    withMarkers.map(({ name }) => `${tree}:${name}`),
  );
  withMarkers.forEach((entry, index) => (entry.marked = marked[index]?.id));
  const stored = new Map<string, Buffer | undefined>();
  const ids = entries.flatMap((entry) => VERSIONS.flatMap((version) => entry[version] ?? []));
  for await (const [id, bytes] of readBlobs(git, ids)) stored.set(id, bytes);
  const attributes = await attributesOf(
    git,
    CONVERSIONS,
    entries.map(({ name }) => name),
  );

  const files: MergedFile[] = [];
  for (const [index, entry] of entries.entries()) {
    const { name, conflicted, special } = entry;
    const converted = attributes[index].some((value) => !['unspecified', 'unset', 'lfs'].includes(value));
    const file: MergedFile = { path: paths.pathOf(name), conflicted, isText: !special };
    for (const version of VERSIONS) {
      const id = entry[version];
      if (id === undefined) continue;
      const bytes = stored.get(id);
      file.isText &&= isText(bytes);
      file[version] = bytes && converted && !special ? await workingForm(git, name, id) : (bytes ?? NO_BYTES);
    }
    files.push(file);
  }
  return files;
}
