// Git keeps no record of a stash that it applied with conflicts, and has no step that ends or undoes it.
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readWorkingFile, withTemporaryFolder } from '../disk';
import type { OperationStep, OperationSteps } from '../steps';
import type { Tool } from '../tool';
import { type FileChange, treeFile } from './changes';
import type { Checkout } from './checkout';
import { gitStep, inTheWay, listed, pathsOf, savedSinceStaged, stagingFirst } from './discards';
import { mergeAgain } from './mergeAgain';
import { isText, lookUp, readBlobs } from './objects';
import type { AppliedStash } from './operation';
import { isSubmodule, resolvedFiles, type Stage, unmergedFiles } from './stages';

export async function stashSteps(checkout: Checkout, stash: AppliedStash): Promise<OperationSteps> {
  const { git } = checkout;
  const [subject, onlyHolds, abort] = await Promise.all([
    git.text(['log', '--walk-reflogs', '--no-show-signature', '-1', '--format=%gs', stash.name, '--']),
    onlyInStash(checkout, stash.id),
    takingBack(checkout, stash.id),
  ]);
  const dropsStash = { ...stash, message: subject.trim(), onlyHolds };
  return { continue: { ...gitStep(git, 'stash', 'drop', stash.name), dropsStash }, ...(abort && { abort }) };
}

/** Between two trees, or in a commit without parents. A rename counts as two changes. */
async function changedBlobs(git: Tool, ...trees: string[]): Promise<(FileChange & { name: string })[]> {
  const output = await git.text(['diff-tree', '-r', '-z', '--root', '--no-commit-id', ...trees, '--']);
  return [...output.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w\0([^\0]+)\0/g)].map(([, oldMode, mode, oldId, id, name]) => {
    return { name, before: treeFile(name, oldMode, oldId), after: treeFile(name, mode, id) };
  });
}

/** A stash has three versions of the files: the saved, the staged, and with `-u` the untracked. */
async function onlyInStash(checkout: Checkout, id: string): Promise<string[]> {
  const { git, paths } = checkout;
  const [untracked] = await lookUp(git, [`${id}^3`]);
  const ranges = [[`${id}^`, id], [`${id}^`, `${id}^2`], ...(untracked ? [[untracked.id]] : [])];
  const changes = (await Promise.all(ranges.map((range) => changedBlobs(git, ...range)))).flat();
  const staged = await lookUp(
    git,
    changes.map(({ name }) => `:0:${name}`),
  );
  const doubtful = changes.filter(({ after }, index) => !after || after.id !== staged[index]?.id);
  const blobs = new Map<string | undefined, Buffer | undefined>();
  const ids = doubtful.flatMap(({ before, after }) => [before?.id ?? [], after?.id ?? []].flat());
  for await (const [blob, bytes] of readBlobs(git, ids)) blobs.set(blob, bytes);
  const names: string[] = [];
  for (const { name, before, after } of doubtful) {
    const working = await readWorkingFile(paths.pathOf(name));
    const isApplied = after ? working && hasChange(working, blobs.get(before?.id), blobs.get(after.id)) : !working;
    if (!isApplied) names.push(name);
  }
  return pathsOf(checkout, names);
}

/** Whether a file has the lines that a change added, and lacks those that it removed. */
function hasChange(file: Buffer, before: Buffer | undefined, after: Buffer | undefined): boolean {
  if (!isText(after)) return !!after && file.equals(after);
  const [now, old, stashed] = [file, before, after].map((bytes) => new Set(bytes?.toString('latin1').split(/\r?\n/)));
  return [...old, ...stashed].every(
    (line) => old.has(line) === stashed.has(line) || now.has(line) === stashed.has(line),
  );
}

/**
 * Puts the files that the stash changed back as they were. `git reset --merge` would also discard all that was staged
 * before. A file in which such edits merged cleanly with the stash stays as it is: nothing records how it was.
 */
async function takingBack(checkout: Checkout, id: string): Promise<OperationStep | undefined> {
  const { git, gitFolder } = checkout;
  const [[again], [written], resolved, unmerged, saved] = await Promise.all([
    // An old git cannot do this, and then has no such step.
    mergeAgain(git, [{ base: `${id}^`, ours: 'HEAD', theirs: id }]).catch(() => []),
    lookUp(git, ['AUTO_MERGE']),
    resolvedFiles(git),
    unmergedFiles(git),
    savedSinceStaged(git),
  ]);
  if (!again || !written) return undefined;
  const mixed = new Set(await listed(git, ['diff-tree', '-r', '-z', '--name-only', again.tree, written.id, '--']));
  const clean = (await changedBlobs(git, 'HEAD', again.tree)).filter(({ name }) => !mixed.has(name));
  const earlier = new Map<string, Stage | undefined>(clean.map(({ name, before }) => [name, before]));
  for (const { name, ours } of [...resolved, ...unmerged]) earlier.set(name, ours);
  const entries = Array.from(earlier, ([name, stage]) => {
    const { mode, id: blob } = stage ?? { mode: '0', id: id.replace(/./g, '0') };
    return `${mode} ${blob}\t${name}\0`;
  });
  const tree = await withTemporaryFolder(async (folder) => {
    const env = { GIT_INDEX_FILE: join(folder, 'index') };
    await copyFile(join(gitFolder, 'index'), env.GIT_INDEX_FILE);
    await git.run(['update-index', '--no-split-index', '-z', '--index-info'], { env, input: entries.join('') });
    return (await git.text(['write-tree'], { env })).trim();
  });
  const toStage = [...saved.filter((name) => earlier.has(name)), ...unmerged.map(({ name }) => name)];
  const switchTrees = `git read-tree -m -u --no-recurse-submodules "$(git write-tree)" ${tree}`;
  const script = `${switchTrees} && git rerere clear && git update-ref -d AUTO_MERGE`;
  const files = [...earlier].flatMap(([name, stage]) => (stage && isSubmodule(stage) ? [] : name));
  const returning = files.filter((name) => earlier.get(name));
  const blockedBy = pathsOf(checkout, (await inTheWay(checkout, returning)).others);
  return { ...stagingFirst(git, toStage, script), discards: pathsOf(checkout, files), blockedBy };
}
