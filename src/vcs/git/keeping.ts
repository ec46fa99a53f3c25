import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { lstat, rename, rm, mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Side } from '../../markers/conflict';
import { allOrNothing, holdsBytes, ifPresent, inTheWay, requireOnly, withTemporaryFolder } from '../disk';
import { requireConflicts } from '../manyFiles';
import type { KeepPlan } from '../repository';
import type { Checkout } from './checkout';
import type { GitClash } from './clashes';
import { blobsIn, lookUpFiles } from './conflicts';
import { NO_DOWNLOAD } from './lfs';
import { isText, nulList, pointersAmong, readBlobs, workingForms } from './objects';
import { commitsOfSides, readProgress } from './operation';
import { addFiles, requireContent } from './resolving';
import {
  indexLines,
  isPlainFile,
  isSubmodule,
  mergedMode,
  presentStages,
  type Stage,
  type Stages,
  writeIndex,
} from './stages';

/** What becomes of one name. Without `write` or `from`, its file is removed. */
interface Outcome {
  name: string;
  /** The blob to check out. */
  write?: Stage;
  /** The working file that takes this name, or keeps it. */
  from?: string;
  /** The stages with which it stays in conflict. By default the index gets `write`. */
  staged?: Stages | Stage;
  /** Only its entry goes. A file of this name is not git's. */
  isGone?: boolean;
  /** Its content lives on under another name, or was git's copy of a side. */
  isSpare?: boolean;
}

/** Where renames collide, git stages a first merge of the file, with markers that are wider than usual. */
const FIRST_MERGE_MARKER = /^<{8,} /m;

export async function planKeeping(checkout: Checkout, paths: string[], side: Side): Promise<KeepPlan> {
  const found = await lookUpFiles(checkout, paths);
  const clashes = [...new Set(found.flatMap(({ clash }) => clash ?? []))];
  const plain = found.filter(({ clash }) => !clash);
  const files = requireConflicts(
    plain.map(({ path }) => path),
    plain.map(({ stages }) => stages),
  );
  const ofName = clashes.filter(({ about }) => about === 'name');
  const named = await chooseNames(checkout, ofName, side);
  const outcomes = [
    ...(await wholeFiles(checkout, files, side)),
    ...clashes.flatMap((clash) => (clash.about === 'type' ? chooseType(clash, side) : [])),
    ...named,
  ];
  const anyId = [...files, ...clashes.flatMap(({ entries }) => entries)].flatMap(presentStages).at(0)?.id ?? '';
  const run = await prepare(checkout, outcomes, anyId);

  const pathsOf = (some: Outcome[]): string[] => some.map(({ name }) => checkout.paths.pathOf(name));
  const removed = outcomes.filter(({ write, from }) => !write && !from);
  const isCarried = (outcome: Outcome): boolean =>
    named.includes(outcome) && (!removed.includes(outcome) || !!outcome.isSpare);
  return {
    // A merge leaves a submodule's checkout alone, and so does keeping a side.
    replaced: pathsOf(outcomes.filter((it) => !isCarried(it) && !(it.write && isSubmodule(it.write)))),
    deleted: pathsOf(removed.filter((it) => !it.isSpare && !named.includes(it))),
    moved: pathsOf(outcomes.filter(isCarried)),
    run,
  };
}

async function blobsById({ git }: Checkout, stages: Stage[]): Promise<Map<string, Buffer | undefined>> {
  const blobs = new Map<string, Buffer | undefined>();
  const ids = stages.filter(isPlainFile).map(({ id }) => id);
  for await (const [id, bytes] of readBlobs(git, ids)) blobs.set(id, bytes);
  return blobs;
}

function isFirstMerge(bytes: Buffer | undefined): boolean {
  return isText(bytes) && FIRST_MERGE_MARKER.test(bytes.toString('latin1'));
}

/** A change of mode that merged cleanly stays, whichever side made it. */
async function wholeFiles(checkout: Checkout, files: Stages[], side: Side): Promise<Outcome[]> {
  const { git, gitFolder } = checkout;
  const added = files.flatMap((file) => (file.base ? [] : (file[side] ?? [])));
  const blobs = await blobsById(checkout, added);
  const marked = files
    .filter((file) => !file.base && isFirstMerge(blobs.get(file[side]?.id ?? '')))
    .map(({ name }) => name);
  const commits = marked.length > 0 ? await commitsOfSides(git, await readProgress(git, gitFolder)) : undefined;
  const tip = side === 'ours' ? 'HEAD' : commits?.theirs;
  const committed = tip ? await blobsIn(checkout, tip, marked) : [];
  return files.map((file) => {
    const { name, [side]: stage } = file;
    const id = marked.includes(name) ? committed[marked.indexOf(name)] : stage?.id;
    if (stage && !id)
      throw new Error(`Git has only a version of ${name} with conflict markers. Resolve those instead.`);
    return { name, ...(stage && id && { write: { mode: mergedMode(file) ?? stage.mode, id } }) };
  });
}

function chooseType({ name, names, sides, folderFiles = [] }: GitClash, side: Side): Outcome[] {
  const { stage } = sides[side];
  const isInside = (other: string): boolean => other.startsWith(`${name}/`);
  const spare = names.filter((other) => other !== name && !isInside(other)).map((it) => ({ name: it, isSpare: true }));
  if (!stage) return [...spare, ...folderFiles.map((file) => ({ name: file.name, write: file }))];
  return [...spare, ...names.filter(isInside).map((it) => ({ name: it })), { name, write: stage }];
}

/** The file goes to the side's name as it is, with its clean changes, its conflicts and what the user has done to it. */
async function chooseNames(checkout: Checkout, clashes: GitClash[], side: Side): Promise<Outcome[]> {
  const { git, paths } = checkout;
  const copiesOf = ({ sides }: GitClash): (Stage & { name: string })[] =>
    [sides[side], sides[side === 'ours' ? 'theirs' : 'ours']].flatMap(({ name, stage }) =>
      stage ? { ...stage, name } : [],
    );
  const all = clashes.flatMap(copiesOf);
  const [blobs, forms] = await Promise.all([blobsById(checkout, all), workingForms(git, all)]);
  const edited = new Set<string>();
  for (const [index, { name }] of all.entries()) {
    const path = paths.pathOf(name);
    if ((await ifPresent(lstat(path)))?.isFile() && !(await holdsBytes(path, forms[index]))) edited.add(name);
  }

  const outcomes: Outcome[] = [];
  for (const clash of clashes) {
    const { name, stage } = clash.sides[side];
    // Another file has this name too, or the user has resolved it. That is left alone.
    const isTaken = !stage && !!(await ifPresent(lstat(paths.pathOf(name))));
    const copies = copiesOf(clash);
    const from = isTaken ? undefined : copies.find((copy) => edited.has(copy.name))?.name;
    for (const other of clash.names.filter((it) => it !== name))
      outcomes.push({
        name: other,
        isGone: !copies.some((copy) => copy.name === other),
        isSpare: other === from || !edited.has(other),
      });
    if (isTaken) continue;

    const { versions } = clash;
    const bytes = blobs.get(copies[0].id);
    const allDiffer = new Set(versions && presentStages(versions).map(({ id }) => id)).size === 3;
    const isOpen = from !== undefined || (isText(bytes) ? isFirstMerge(bytes) : allDiffer);
    outcomes.push({ name, ...(from ? { from } : { write: copies[0] }), staged: (isOpen && versions) || copies[0] });
  }
  return outcomes;
}

/** To make a folder, git would delete a file or a link of that name. */
async function requireFolders({ paths }: Checkout, names: string[]): Promise<void> {
  const folders = names.flatMap((name) => Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index)));
  for (const folder of new Set(folders)) {
    const path = paths.pathOf(folder);
    if ((await ifPresent(lstat(path)))?.isDirectory() === false) throw inTheWay(path);
  }
}

/** Refuses what cannot be done, and gives the step that does the rest. */
async function prepare(checkout: Checkout, outcomes: Outcome[], anyId: string): Promise<() => Promise<void>> {
  const { git, paths } = checkout;
  const pathOf = ({ name }: { name: string }): string => paths.pathOf(name);
  const found = await Promise.all(outcomes.map((outcome) => ifPresent(lstat(pathOf(outcome)))));
  const folders = new Set(outcomes.filter((_, index) => found[index]?.isDirectory()));
  // A folder stays where it is a submodule's checkout, or where only an entry of its name is removed.
  const onDisk = outcomes.filter((it) => !it.isGone && (!folders.has(it) || (it.write && !isSubmodule(it.write))));
  const written = onDisk.flatMap(({ name, write }) => (write ? { ...write, name } : []));
  const removed = onDisk.filter(({ write, from }) => !write && !from);
  const replacedFolders = onDisk.filter((outcome) => folders.has(outcome));
  for (const folder of replacedFolders) await requireOnly(pathOf(folder), removed.map(pathOf));
  const kept = onDisk.filter(({ write, from }) => write ?? from).map(({ name }) => name);
  await requireFolders(checkout, kept);

  const pointers = await pointersAmong(
    git,
    written.filter(isPlainFile).map(({ id }) => id),
  );
  const contents = new Map<string, string>();
  for (const file of written) {
    const pointer = pointers.get(file.id);
    if (pointer) contents.set(pathOf(file), await requireContent(checkout, file.name, pointer));
  }

  const writeFiles = async (): Promise<void> => {
    // Where case does not count, a name that goes can be the very file that stays. So that is set aside meanwhile.
    const moves = outcomes.flatMap(({ name, from }) =>
      from ? { name, from, aside: paths.pathOf(`${from}.${randomUUID()}`) } : [],
    );
    for (const { from, aside } of moves) await rename(paths.pathOf(from), aside);
    try {
      for (const outcome of [...removed, ...replacedFolders]) await ifPresent(rm(pathOf(outcome), { recursive: true }));
      for (const move of moves) {
        await mkdir(dirname(pathOf(move)), { recursive: true });
        await rename(move.aside, pathOf(move));
      }
    } finally {
      for (const { aside } of moves) await rm(aside, { force: true });
    }
    // Git applies modes, links and filters only when it checks out from an index, so it gets one of its own.
    await withTemporaryFolder(async (folder) => {
      const env = { ...NO_DOWNLOAD, GIT_INDEX_FILE: join(folder, 'index') };
      const input = nulList(written.flatMap((file) => indexLines(file.name, file, anyId)));
      await git.run(['update-index', '--no-split-index', '-z', '--index-info'], { env, input });
      await git.run(['checkout-index', '--force', '--all'], { env });
    });
    for (const [path, content] of contents) await writeFile(path, createReadStream(content));
  };
  const lines = outcomes.flatMap(({ name, staged, write }) => indexLines(name, staged ?? write ?? {}, anyId));
  return async () => {
    // The index comes last, since only the working files can be put back exactly.
    const stage = (): Promise<void> => writeIndex(git, ['update-index', '-z', '--index-info'], lines);
    const outermost = onDisk.filter(
      ({ name }) => !replacedFolders.some((folder) => name.startsWith(`${folder.name}/`)),
    );
    await allOrNothing(outermost.map(pathOf), [writeFiles, stage]);
    // Until the index has a file's size and time, `git merge --abort` takes it for modified. Any `git status` does
    // the same, so a failure here is harmless.
    const names = written.map(({ name }) => name);
    await addFiles(checkout, '--refresh', names).catch(() => undefined);
  };
}
