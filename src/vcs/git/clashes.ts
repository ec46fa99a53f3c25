// Git records a disagreement about a file's name or type as several unrelated entries. This puts them together again.
import { lstat } from 'node:fs/promises';
import { posix } from 'node:path';
import type { Side } from '../../markers/conflict';
import { ifPresent } from '../disk';
import type { FileType } from '../repository';
import type { Tool } from '../tool';
import type { Checkout } from './checkout';
import { lookUp, renamesBetween, treeEntries } from './objects';
import { commitsOfSides, readProgress, type SideCommits } from './operation';
import { isPlainFile, isSubmodule, type Stage, type Stages } from './stages';

export interface GitClash {
  about: 'name' | 'type';
  /** The name under which it is listed. */
  name: string;
  /** A folder has no `stage`. Nor has a name that is no longer in conflict. */
  sides: Record<Side, { name: string; type: FileType; stage?: Stage }>;
  /** The unmerged entries that belong to it. */
  entries: Stages[];
  /** Every name that it involves: also the folder's files that merged cleanly, and those that only its side has. */
  names: string[];
  /** The folder's files as its side has them, except those that the merge has already staged. */
  folderFiles?: (Stage & { name: string })[];
  /** For a file that both sides moved, what the three commits have. The entries hold a first merge of those. */
  versions?: Stages;
}

const SIDES = ['ours', 'theirs'] as const;
const opposite = (side: Side): Side => (side === 'ours' ? 'theirs' : 'ours');

function onlySide({ ours, theirs }: Stages): Side | undefined {
  return ours ? (theirs ? undefined : 'ours') : theirs && 'theirs';
}

function typeOf(stage: Stage | undefined): FileType {
  return !stage || isPlainFile(stage) ? 'file' : isSubmodule(stage) ? 'submodule' : 'link';
}

function bySide<T>(side: Side, own: T, other: T): Record<Side, T> {
  return side === 'ours' ? { ours: own, theirs: other } : { ours: other, theirs: own };
}

/** Starts no subprocess unless some entry looks like part of a clash. */
export async function findClashes(checkout: Checkout, unmerged: Stages[]): Promise<GitClash[]> {
  const { git, gitFolder } = checkout;
  const suspects = unmerged.filter((file) => onlySide(file) && (!file.base || file.name.includes('~')));
  if (suspects.length === 0) return [];
  const commits = await commitsOfSides(git, await readProgress(git, gitFolder));
  const committed = await lookUp(
    git,
    suspects.map((file) => `${file.ours ? 'HEAD' : (commits?.theirs ?? 'HEAD')}:${file.name}`),
  );
  // The side does not have these under this name, so the merge has put them there.
  const relocated = suspects.filter((_, index) => !committed[index]);
  const ofType = await typeClashes(git, relocated, unmerged, commits);
  const taken = new Set(ofType.flatMap(({ entries }) => entries));
  const rest = unmerged.filter((file) => !taken.has(file));
  if (!commits || !rest.some((file) => suspects.includes(file)) || !(await lookUp(git, [commits.base]))[0])
    return ofType;
  const added = relocated.filter((file) => !file.base && !taken.has(file));
  return [...ofType, ...(await movedApart(git, rest, commits)), ...(await inMovedFolders(checkout, added, commits))];
}

/** Git moves a file that meets a folder, a link or a submodule to `name~branch`. */
async function typeClashes(
  git: Tool,
  relocated: Stages[],
  unmerged: Stages[],
  commits: SideCommits | undefined,
): Promise<GitClash[]> {
  const displaced = relocated.filter(({ name }) => posix.basename(name).includes('~'));
  if (displaced.length === 0) return [];
  const tracked = [...new Set((await git.text(['ls-files', '-z'])).split('\0'))];
  const clashes: GitClash[] = [];
  for (const file of displaced) {
    if (clashes.some(({ entries }) => entries.includes(file))) continue;
    const side = file.ours ? 'ours' : 'theirs';
    // Both the name and the branch can have a `~` of their own.
    for (let end = file.name.lastIndexOf('~'); end > file.name.lastIndexOf('/') + 1;) {
      const name = file.name.slice(0, end);
      end = file.name.lastIndexOf('~', end - 1);
      const isRival = (other: Stages): boolean =>
        onlySide(other) === opposite(side) &&
        (other.name === name || (displaced.includes(other) && other.name.startsWith(`${name}~`)));
      const rival = unmerged.find(isRival);
      const inside = tracked.filter((other) => other.startsWith(`${name}/`));
      if (!rival && inside.length === 0) continue;

      const entries = [file, ...(rival ? [rival] : unmerged.filter((other) => other.name.startsWith(`${name}/`)))];
      const merged = new Set(inside.filter((other) => !entries.some((entry) => entry.name === other)));
      const tip = side === 'theirs' ? 'HEAD' : commits?.theirs;
      const listed = rival || !tip ? [] : await treeEntries(git, tip, `${name}/`);
      const inConflict = entries.flatMap((entry) => {
        const stage = entry[opposite(side)];
        return stage && !rival ? { ...stage, name: entry.name } : [];
      });
      const folderFiles = [...listed.filter((entry) => !merged.has(entry.name)), ...inConflict];
      const stage = rival?.[opposite(side)];
      clashes.push({
        about: 'type',
        name,
        sides: bySide<GitClash['sides'][Side]>(
          side,
          { name, type: typeOf(file[side]), stage: file[side] },
          { name, type: rival ? typeOf(stage) : 'folder', stage },
        ),
        entries,
        names: [...new Set([name, ...[...entries, ...folderFiles].map((entry) => entry.name), ...inside])],
        folderFiles,
      });
      break;
    }
  }
  return clashes;
}

/** Files that each side moved to a name of its own. */
async function movedApart(git: Tool, unmerged: Stages[], commits: SideCommits): Promise<GitClash[]> {
  const byName = new Map(unmerged.map((file) => [file.name, file]));
  const [ourNames, theirNames] = await Promise.all(
    SIDES.map(async (side) => new Map(await renamesBetween(git, commits.base, commits[side]))),
  );
  const moves = [...ourNames].flatMap(([base, ours]) => {
    const theirs = theirNames.get(base) ?? ours;
    const names = { base, ours, theirs };
    const copies = SIDES.map((side) => byName.get(names[side])).map((file, at) =>
      file && onlySide(file) === SIDES[at] ? file : undefined,
    );
    const stage = copies[0]?.ours ?? copies[1]?.theirs;
    return theirs !== ours && stage ? { names, copies, mode: stage.mode } : [];
  });
  const blobs = await lookUp(
    git,
    moves.flatMap(({ names }) =>
      (['base', ...SIDES] as const).map((version) => `${commits[version]}:${names[version]}`),
    ),
  );
  return moves.map(({ names, copies, mode }, index): GitClash => {
    const [base, ours, theirs] = blobs.slice(3 * index, 3 * index + 3).map((blob) => blob && { mode, id: blob.id });
    const old = byName.get(names.base);
    const entries = [...copies, old && !old.ours && !old.theirs ? old : undefined].flatMap((file) => file ?? []);
    const type = typeOf(base);
    return {
      about: 'name',
      name: entries[0].name,
      sides: {
        ours: { name: names.ours, type, stage: copies[0]?.ours },
        theirs: { name: names.theirs, type, stage: copies[1]?.theirs },
      },
      entries,
      names: entries.map(({ name }) => name),
      versions: { name: entries[0].name, base, ours, theirs },
    };
  });
}

/** Files that one side added to a folder which the other side moved. Git suggests the new folder. */
async function inMovedFolders({ git, paths }: Checkout, added: Stages[], commits: SideCommits): Promise<GitClash[]> {
  const clashes: GitClash[] = [];
  for (const side of SIDES) {
    const files = added.filter((file) => file[side]);
    if (files.length === 0) continue;
    const diff = await git.text(['diff-tree', '-r', '-z', '--diff-filter=A', commits.base, commits[side], '--']);
    const origins = Array.from(diff.matchAll(/ (\w+) A\0([^\0]+)\0/g), ([, id, name]) => ({ id, name }));
    for (const file of files) {
      const stage = file[side];
      const alike = origins.filter(
        ({ id, name }) => id === stage?.id && posix.basename(name) === posix.basename(file.name),
      );
      if (alike.length !== 1 || (await ifPresent(lstat(paths.pathOf(alike[0].name))))) continue;
      const type = typeOf(stage);
      clashes.push({
        about: 'name',
        name: file.name,
        sides: bySide<GitClash['sides'][Side]>(side, { name: alike[0].name, type }, { name: file.name, type, stage }),
        entries: [file],
        names: [file.name],
      });
    }
  }
  return clashes;
}
