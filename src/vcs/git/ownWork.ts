import { createHash } from 'node:crypto';
import { lstat, readlink } from 'node:fs/promises';
import { ifPresent } from '../disk';
import { inBatches } from '../jj/commands';
import type { OwnWork } from '../repository';
import type { Checkout } from './checkout';
import { assumedUnchanged } from './discards';
import { mergeSidesAgain } from './mergedFiles';
import { lookUp, workingForm } from './objects';
import { commitsOfSides, type Progress } from './operation';

/** A tracked file that differs from `HEAD`, with the ids of its blobs. */
interface ChangedFile {
  name: string;
  /** One blob, or for a conflicted file those of ours and theirs. */
  staged: string[];
  conflicted: boolean;
  /** The working file may be none of those. */
  edited: boolean;
}

const SHA256_LENGTH = 64;
const STATUS = ['status', '--porcelain=v2', '-z', '--no-renames', '--untracked-files=no', '--ignore-submodules'];

/** See `Repository.ownWork`. `within` holds names of files and folders. */
export async function ownWork(checkout: Checkout, progress: Progress, within?: string[]): Promise<OwnWork[]> {
  const { git, paths } = checkout;
  const [status, assumed] = await Promise.all([git.text(STATUS), assumedUnchanged(git)]);
  const listed = status.split('\0').flatMap(readStatusLine);
  const unseen = assumed.map((name) => ({ name, staged: [], conflicted: false, edited: true }));
  const changed = [...listed, ...unseen].filter(isWithin(within));
  const edited = changed.filter((file) => file.edited);
  const [working, repeatable] = await Promise.all([
    workingBlobs(checkout, edited),
    repeatableBlobs(checkout, progress, changed),
  ]);
  const work: OwnWork[] = [];
  for (const [index, { name, staged, edited }] of changed.entries()) {
    const isOwn = (id: string | undefined): boolean => id !== undefined && !repeatable[index].has(id);
    const forms = edited ? (working.get(name) ?? []) : staged.slice(0, 1);
    const onDisk = forms.find((id) => !isOwn(id)) ?? forms.at(-1);
    const onlyStaged = staged.filter((id) => isOwn(id) && id !== onDisk);
    if (!isOwn(onDisk) && onlyStaged.length === 0) continue;
    const texts = await Promise.all(onlyStaged.map((id) => workingForm(git, name, id)));
    work.push({ path: paths.pathOf(name), saved: isOwn(onDisk), staged: texts });
  }
  for (const batch of inBatches(within ?? [])) {
    // Without `--exclude-standard` this lists ignored files too.
    const untracked = (await git.text(['ls-files', '-z', '--others', '--', ...batch])).split('\0').filter(Boolean);
    for (const name of untracked) work.push({ path: paths.pathOf(name), saved: true, staged: [] });
  }
  return work;
}

function isWithin(names: string[] | undefined): (file: ChangedFile) => boolean {
  const wanted = new Set(names);
  return ({ name }) => !names || name.split('/').some((_, at, parts) => wanted.has(parts.slice(0, at + 1).join('/')));
}

function readStatusLine(line: string): ChangedFile[] {
  const exists = (id: string): boolean => /[^0]/.test(id);
  const plain = /^1 .(.) N\S+ \d+ \d+ \d+ \w+ (\w+) ([^]+)/.exec(line);
  if (plain)
    return [{ name: plain[3], staged: [plain[2]].filter(exists), conflicted: false, edited: plain[1] !== '.' }];
  const both = /^u .. N\S+ \d+ \d+ \d+ \d+ \w+ (\w+) (\w+) ([^]+)/.exec(line);
  return both ? [{ name: both[3], staged: both.slice(1, 3).filter(exists), conflicted: true, edited: true }] : [];
}

/**
 * The blob of each file's very bytes, and the one that `git add` would make of it: a filter such as Git LFS's would hide
 * that a file with markers is as the merge wrote it. A missing file has none.
 */
async function workingBlobs({ git, paths }: Checkout, files: ChangedFile[]): Promise<Map<string, string[]>> {
  const found = await Promise.all(files.map(({ name }) => ifPresent(lstat(paths.pathOf(name)))));
  const blobs = new Map<string, string[]>();
  for (const { name, staged } of files.filter((_, index) => found[index]?.isSymbolicLink())) {
    // `hash-object` would follow the link.
    const target = await readlink(paths.pathOf(name), 'buffer');
    const hash = createHash(staged.at(0)?.length === SHA256_LENGTH ? 'sha256' : 'sha1');
    blobs.set(name, [hash.update(`blob ${target.length}\0`).update(target).digest('hex')]);
  }
  for (const batch of inBatches(files.flatMap(({ name }, index) => (found[index]?.isFile() ? name : [])))) {
    const hashed = async (...flags: string[]): Promise<string[]> =>
      (await git.text(['hash-object', ...flags, '--', ...batch])).split('\n');
    const [raw, filtered] = await Promise.all([hashed('--no-filters'), hashed()]);
    batch.forEach((name, index) => blobs.set(name, [raw[index], filtered[index]]));
  }
  return blobs;
}

/** For each file, the blobs that a commit holds, or that merging the same commits again would give. */
async function repeatableBlobs({ git }: Checkout, progress: Progress, files: ChangedFile[]): Promise<Set<string>[]> {
  const sides = files.length > 0 ? await commitsOfSides(git, progress) : undefined;
  // The tree that git recorded will not do here: after `git stash pop` it also holds all that was staged before.
  const again = sides && (await mergeSidesAgain(git, sides, progress).catch(() => undefined));
  const trees = ['AUTO_MERGE', 'HEAD', sides?.theirs, again?.tree].filter((tree) => tree !== undefined);
  const blobs = await lookUp(
    git,
    files.flatMap(({ name }) => trees.map((tree) => `${tree}:${name}`)),
  );
  const conflicts = new Map(again?.conflicted.map((file) => [file.name, file]));
  return files.map(({ name, staged, conflicted }, index) => {
    const [recorded, ...others] = blobs.slice(index * trees.length, (index + 1) * trees.length);
    const stages = [conflicts.get(name)?.ours, conflicts.get(name)?.theirs];
    const ids = new Set([...others, ...stages].flatMap((blob) => blob?.id ?? []));
    // Merging again gives the markers other labels, so the file as git wrote it has to come from its record.
    if (recorded && conflicted && staged.every((id) => ids.has(id))) ids.add(recorded.id);
    return ids;
  });
}
