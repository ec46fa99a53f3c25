import { lstat, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Side } from '../../markers/conflict';
import { ifPresent } from '../disk';
import { type Commit, MAX_TEXT_BYTES, type WholeFileSide, type WholeFileSides } from '../repository';
import type { Tool } from '../tool';
import { type Checkout, commonFolderOf } from './checkout';
import { commitsIn } from './history';
import { localContent } from './lfs';
import { findMovedFile } from './moves';
import { lookUp, pointersAmong, workingForm } from './objects';
import { commitsOfSides, type Progress } from './operation';
import { EXECUTABLE, isSubmodule, type Stage, type Stages } from './stages';

export async function describeSides(checkout: Checkout, file: Stages, progress: Progress): Promise<WholeFileSides> {
  const { git } = checkout;
  const commits = await commitsOfSides(git, progress);
  const submodule = [file.ours, file.theirs].some((stage) => stage && isSubmodule(stage))
    ? await openSubmodule(checkout, file.name)
    : undefined;

  const lastCommit = async (side: Side): Promise<Commit | undefined> => {
    const tip = side === 'ours' ? 'HEAD' : commits?.theirs;
    if (tip === undefined) return undefined;
    // A stash is a merge commit.
    const only = side === 'theirs' && progress.operation.kind === 'stash' ? [] : ['--no-merges'];
    return (await commitsIn(git, ['-1', '--ignore-missing', ...only, tip], [file.name])).at(0);
  };
  const describe = async (side: Side): Promise<WholeFileSide | undefined> => {
    const stage = file[side];
    if (!stage) return undefined;
    if (!isSubmodule(stage)) {
      const content = await contentOf(checkout, file.name, stage);
      return { ...content, executable: stage.mode === EXECUTABLE, commit: await lastCommit(side) };
    }
    const known = submodule && (await commitsIn(submodule, ['-1', '--ignore-missing', stage.id])).at(0);
    return { commit: known ?? { id: stage.id, author: '', date: new Date(0), subject: '' } };
  };
  const [ours, theirs, movedTo] = await Promise.all([
    describe('ours'),
    describe('theirs'),
    commits && findMovedFile(checkout, file, commits),
  ]);
  return { ours, theirs, movedTo, contains: submodule && (await containingSide(submodule, file)) };
}

async function contentOf({ git, gitFolder }: Checkout, name: string, { id }: Stage): Promise<WholeFileSide> {
  const pointer = (await pointersAmong(git, [id])).get(id);
  const size = pointer?.size ?? (await lookUp(git, [id]))[0]?.size;
  if (size === undefined || size > MAX_TEXT_BYTES) return { size };
  if (pointer) {
    const content = await localContent(git, await commonFolderOf(gitFolder), pointer);
    return { size, bytes: content === undefined ? undefined : await readFile(content) };
  }
  const bytes = await workingForm(git, name, id);
  return { size: bytes.length, bytes };
}

/** The submodule's own repository, if it has been cloned. */
async function openSubmodule({ git, paths, gitFolder }: Checkout, name: string): Promise<Tool | undefined> {
  for (const folder of [paths.pathOf(`${name}/.git`), join(gitFolder, 'modules', name)]) {
    if (await ifPresent(lstat(folder))) return git.other('git', { GIT_DIR: folder });
  }
  return undefined;
}

async function containingSide(submodule: Tool, { ours, theirs }: Stages): Promise<Side | undefined> {
  if (!ours || !theirs || !(await lookUp(submodule, [ours.id, theirs.id])).every(Boolean)) return undefined;
  const base = (await submodule.text(['merge-base', ours.id, theirs.id], { emptyCode: 1 })).trim();
  return base === theirs.id ? 'ours' : base === ours.id ? 'theirs' : undefined;
}
