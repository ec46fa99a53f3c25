import { lstat, readlink } from 'node:fs/promises';
import { ifPresent, readWorkingFile } from '../disk';
import type { MergedFile, PastMerge } from '../merges';
import { MAX_TEXT_BYTES } from '../repository';
import type { Tool } from '../tool';
import { changesBetween, type FileChange, stagedChanges, treeFile, type TreeFile } from './changes';
import type { Checkout } from './checkout';
import { type AutomaticMerge, mergeAgain, type MergeInputs, whyTooOld, withScratchObjects } from './mergeAgain';
import { type MergeChanges, mergedEntries, type MergedEntry, needsSides } from './mergedEntries';
import { attributesOf, isText, lookUp, readBlobs, workingForm } from './objects';
import { commitsOfSides, type Progress, type SideCommits } from './operation';
import { isPlainFile, isSubmodule, resolvedFiles, type Stage, unmergedFiles } from './stages';

const VERSIONS = ['base', 'ours', 'theirs', 'result', 'marked', 'staged'] as const;
/** Under these a working file differs from its blob by more than line ends. */
const CONVERSIONS = ['filter', 'working-tree-encoding', 'ident'];
const NO_BYTES = Buffer.alloc(0);
/** Stands for the id of a working file that differs from the index. */
const ON_DISK = '';

/** An automatic merge, what it was made from, and what became of it. */
interface EditedMerge extends AutomaticMerge {
  inputs?: MergeInputs;
  edits: FileChange[];
}

/** Where git cannot repeat the merge, only the conflicted files are given, or with `complete` it rejects. */
export function filesOfOperation(real: Checkout, progress: Progress, complete = false): Promise<MergedFile[]> {
  return withScratchObjects(real, async (checkout) => {
    const { git } = checkout;
    const [unmerged, resolved, sides] = await Promise.all([
      unmergedFiles(git),
      resolvedFiles(git),
      commitsOfSides(git, progress),
    ]);
    // The record of resolved files outlives the commit.
    if (progress.operation.kind === 'unknown' && unmerged.length === 0) return [];
    const found = sides && (await automaticMerge(git, sides, progress));
    if (typeof found === 'string' && complete) throw new Error(found);
    const automatic = typeof found === 'string' ? undefined : found;
    // The strategy that applies patches also records, as resolved, files that it merged cleanly.
    const names = automatic?.conflicted && new Set(automatic.conflicted.map(({ name }) => name));
    const records = [...resolved.filter(({ name }) => names?.has(name) ?? true), ...unmerged];
    const conflicted = [...new Map(records.map((record) => [record.name, record])).values()];

    const tree = automatic?.tree ?? 'HEAD';
    const { edits, staged } = await workingChanges(git, tree);
    const [traced] = await trace(git, [{ tree, conflicted, edits, inputs: sides }]);
    const entries = traced
      .filter((entry) => automatic ?? entry.conflicted)
      .map((entry) => ({ ...entry, marked: automatic && entry.marked, staged: staged.get(entry.name) }));
    const [files] = await load(checkout, [entries]);
    for (const [index, file] of files.entries()) await readResult(file, entries[index].result);
    return files;
  });
}

/** The files of each merge, in about ten subprocesses however many merges there are. */
export function filesOfMerges(real: Checkout, merges: PastMerge[]): Promise<MergedFile[][]> {
  return withScratchObjects(real, async (checkout) => {
    const { git } = checkout;
    const automatic = await mergeAgain(git, merges);
    const results = await treesOf(
      git,
      merges.map(({ result }) => result),
    );
    const edits = await changesBetween(
      git,
      automatic.map(({ tree }, index) => [tree, results[index]]),
    );
    const edited = merges.map((inputs, index) => ({ ...automatic[index], inputs, edits: edits[index] }));
    return load(checkout, await trace(git, edited));
  });
}

export async function filesOfCommit(checkout: Checkout, commit: string): Promise<MergedFile[]> {
  const revisions = ['^{commit}', '^1', '^2', '^3'].map((suffix) => commit + suffix);
  const [result, ours, theirs, third] = (await lookUp(checkout.git, revisions)).map((object) => object?.id);
  if (!result) throw new Error(`There is no commit ${commit}.`);
  if (!ours || !theirs || third) throw new Error(`${commit} is not a merge of two commits.`);
  return (await filesOfMerges(checkout, [{ result, ours, theirs }]))[0];
}

/** The tree that the merge gave before anyone changed it, or why git cannot tell. */
async function automaticMerge(
  git: Tool,
  sides: SideCommits,
  progress: Progress,
): Promise<(Pick<AutomaticMerge, 'tree'> & Partial<AutomaticMerge>) | string | undefined> {
  if (progress.incoming?.octopus) return 'This is an octopus merge, which git cannot repeat.';
  // Applying patches leaves the AUTO_MERGE of an earlier merge in place.
  const [recorded] = progress.rebase?.backend === 'apply' ? [] : await lookUp(git, ['AUTO_MERGE']);
  return recorded ? { tree: recorded.id } : ((await whyTooOld(git)) ?? mergeSidesAgain(git, sides, progress));
}

/** The operation's merge, made from its commits alone. Undefined for the pick of a first commit, which has no base. */
export async function mergeSidesAgain(
  git: Tool,
  sides: SideCommits,
  { incoming }: Progress,
): Promise<AutomaticMerge | undefined> {
  if (incoming?.applied === 'merged') return (await mergeAgain(git, [{ ours: sides.ours, theirs: sides.theirs }]))[0];
  return (await lookUp(git, [sides.base]))[0] && (await mergeAgain(git, [sides]))[0];
}

/** From a tree to the working files, and the index's version of those that have changes which are not staged. */
async function workingChanges(git: Tool, tree: string): Promise<{ edits: FileChange[]; staged: Map<string, Stage> }> {
  // Unlike `diff-files`, `status` leaves out files that were only touched. A merge does not update submodules.
  const flags = ['--porcelain=v2', '-z', '--no-renames', '--untracked-files=no', '--ignore-submodules'];
  const [inIndex, status] = await Promise.all([stagedChanges(git, tree), git.text(['status', ...flags])]);
  const edits = new Map(inIndex.map((change) => [(change.after ?? change.before)?.name, change]));
  const staged = new Map<string, Stage>();
  for (const line of status.split('\0')) {
    const modified = /^1 .[^.] \S+ \d+ (?<indexMode>\d+) (?<mode>\d+) \w+ (?<id>\w+) (?<name>[^]+)/.exec(line);
    const unmerged = /^u .. \S+ \d+ \d+ \d+ (?<mode>\d+) \w+ \w+ \w+ (?<name>[^]+)/.exec(line);
    const { name, mode, indexMode = '0', id } = (modified ?? unmerged)?.groups ?? {};
    if (!name) continue;
    const indexed = treeFile(name, indexMode, id);
    if (indexed) staged.set(name, indexed);
    edits.set(name, {
      before: edits.has(name) ? edits.get(name)?.before : indexed,
      after: treeFile(name, mode, ON_DISK),
    });
  }
  return { edits: [...edits.values()].filter(({ before, after }) => before ?? after), staged };
}

/** An unchanged file that is not text is left as its blob, since on disk it may be a folder or the content of an LFS pointer. */
async function readResult(file: MergedFile, result: Stage | undefined): Promise<void> {
  if (!result || (result.id !== ON_DISK && !file.isText)) return;
  const status = await ifPresent(lstat(file.path));
  if (status && status.size > MAX_TEXT_BYTES) file.tooLarge = true;
  const bytes = await (status?.isSymbolicLink() ? readlink(file.path, 'buffer') : readWorkingFile(file.path));
  file.result = bytes ?? file.result;
}

async function trace(git: Tool, merges: EditedMerge[]): Promise<MergedEntry[][]> {
  const [automatic, sides] = await Promise.all([conflictedInTrees(git, merges), changesOfSides(git, merges)]);
  return merges.map((merge, index) => mergedEntries({ ...merge, automatic: automatic[index], sides: sides[index] }));
}

async function conflictedInTrees(git: Tool, merges: EditedMerge[]): Promise<TreeFile[][]> {
  const names = merges.flatMap(({ tree, conflicted }) => conflicted.map(({ name }) => `${tree}:${name}`));
  const objects = (await lookUp(git, names)).reverse();
  return merges.map(({ tree, conflicted }) =>
    conflicted.flatMap(({ name, base, ours, theirs }) => {
      const object = objects.pop();
      const stage = (ours?.mode === base?.mode ? theirs : ours) ?? ours ?? theirs;
      if (object?.type === 'blob' && stage) return { name, mode: stage.mode, id: object.id };
      // A submodule cannot be looked up, nor can a name with a line end. Git leaves our version there.
      const left = ours ?? (tree === 'HEAD' ? undefined : theirs);
      return left ? { name, ...left } : [];
    }),
  );
}

async function changesOfSides(git: Tool, merges: EditedMerge[]): Promise<MergeChanges['sides'][]> {
  const wanted = merges.flatMap((merge) => (merge.inputs && needsSides(merge) ? merge.inputs : []));
  const bases = await basesOf(git, wanted);
  const trees = await treesOf(
    git,
    wanted.flatMap(({ ours, theirs }, index) => [bases[index], ours, theirs]),
  );
  const changes = await changesBetween(
    git,
    wanted.flatMap((_, index) => [1, 2].map((side): [string, string] => [trees[3 * index], trees[3 * index + side]])),
  );
  return merges.map(({ inputs }) => {
    const index = inputs ? wanted.indexOf(inputs) : -1;
    return index < 0 ? { ours: [], theirs: [] } : { ours: changes[2 * index], theirs: changes[2 * index + 1] };
  });
}

/** Empty for sides that share no history. */
async function basesOf(git: Tool, merges: MergeInputs[]): Promise<string[]> {
  const ranges = merges.flatMap(({ base, ours, theirs }) => (base === undefined ? `${ours}...${theirs}` : []));
  // For each range this prints its two ends, and then its common ancestors, each after a caret.
  const output = ranges.length > 0 ? await git.text(['rev-parse', ...ranges]) : '';
  const found = output.matchAll(/\w+\n\w+\n(?:\^(\w+)\n)?(?:\^\w+\n)*/g);
  return merges.map(({ base }) => base ?? found.next().value?.[1] ?? '');
}

/** The empty tree stands for no commit, such as the parent of the first. */
async function treesOf(git: Tool, commits: string[]): Promise<string[]> {
  const found = await lookUp(
    git,
    commits.flatMap((commit) => [commit, `${commit}^{tree}`]),
  );
  const empty = found.every(Boolean) ? '' : (await git.text(['hash-object', '-t', 'tree', '--stdin'])).trim();
  return commits.map((commit, index) => {
    const tree = found[2 * index] ? found[2 * index + 1]?.id : empty;
    if (!tree) throw new Error(`The tree of ${commit} is missing from the repository.`);
    return tree;
  });
}

async function load({ git, paths }: Checkout, lists: MergedEntry[][]): Promise<MergedFile[][]> {
  const entries = lists.flat();
  const stored = new Map<string, Buffer | undefined>([[ON_DISK, NO_BYTES]]);
  const ids = entries.flatMap((entry) => VERSIONS.flatMap((version) => entry[version]?.id || []));
  for await (const [id, bytes] of readBlobs(git, ids)) stored.set(id, bytes);
  const names = [...new Set(entries.map(({ name }) => name))];
  const attributes = await attributesOf(git, CONVERSIONS, names);
  const isConversion = (value: string): boolean => !['unspecified', 'unset', 'lfs'].includes(value);
  const converted = new Set(names.filter((_, index) => attributes[index].some(isConversion)));

  const read = async (entry: MergedEntry): Promise<MergedFile> => {
    const { name, conflicted, names, inNameClash } = entry;
    const file: MergedFile = { path: paths.pathOf(name), conflicted, isText: true, names, inNameClash };
    for (const version of VERSIONS) {
      const stage = entry[version];
      if (!stage) continue;
      const { id, mode } = stage;
      if (!isSubmodule(stage) && !stored.has(id)) throw new Error(`The object ${id} of ${name} is missing.`);
      const bytes = isSubmodule(stage) ? Buffer.from(id) : stored.get(id);
      if (!bytes) file.tooLarge = true;
      file.isText &&= isPlainFile(stage) && isText(bytes);
      const isConverted = converted.has(name) && bytes && id !== ON_DISK && isPlainFile(stage);
      file[version] = isConverted ? await workingForm(git, name, id) : (bytes ?? NO_BYTES);
      file.modes = { ...file.modes, [version]: mode };
    }
    return file;
  };
  const files = new Map<MergedEntry, MergedFile>();
  for (const entry of entries) files.set(entry, await read(entry));
  return lists.map((list) => list.flatMap((entry) => files.get(entry) ?? []));
}
