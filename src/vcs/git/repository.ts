import { lstat, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { ifPresent, readState } from '../disk';
import type { Paths } from '../paths';
import type { Commit, Operation, Repository, StoredVersions, UnresolvedFile } from '../repository';
import { notInConflict, type Tool } from '../tool';
import type { Checkout } from './checkout';
import { ancestorsOf, commitsOf } from './history';
import { hasStages } from './indexFile';
import { attributeOf, workingForm } from './objects';
import { readProgress } from './operation';
import { changedSinceMerge, keepSide, markResolved } from './resolving';
import { kindsOf, isPlainFile, presentStages, stagesOf, unmergedFiles } from './stages';

export async function openGit(paths: Paths, git: Tool): Promise<Repository | undefined> {
  let gitFolder = paths.pathOf('.git');
  // In a linked worktree or a submodule, `.git` is a file that names the folder.
  if ((await stat(gitFolder)).isFile()) {
    const named = /^gitdir: (.+)/.exec((await readState(gitFolder)) ?? '');
    if (!named) return undefined;
    gitFolder = resolve(paths.realRoot, named[1]);
  }
  return (await ifPresent(lstat(join(gitFolder, 'HEAD')))) && new GitRepository(paths, git, gitFolder);
}

class GitRepository implements Repository, Checkout {
  readonly system = 'git';
  readonly root: string;
  readonly stateFiles: Repository['stateFiles'];

  constructor(
    readonly paths: Paths,
    readonly git: Tool,
    readonly gitFolder: string,
  ) {
    this.root = paths.root;
    this.stateFiles = { folder: gitFolder, glob: '{index,HEAD,MERGE_HEAD}' };
  }

  mayBeMerging(): Promise<boolean> {
    return hasStages(this.gitFolder);
  }

  async unresolved(): Promise<UnresolvedFile[]> {
    const files = await unmergedFiles(this.git);
    const kinds = await kindsOf(this.git, files);
    return files.map(({ name }, index) => ({ path: this.paths.pathOf(name), kind: kinds[index] }));
  }

  async operation(): Promise<Operation> {
    return (await readProgress(this.git, this.gitFolder)).operation;
  }

  async versions(path: string): Promise<StoredVersions | undefined> {
    const name = await this.paths.nameOf(path);
    const file = await stagesOf(this.git, name);
    if (!file || !presentStages(file).every(isPlainFile)) return undefined;
    const [base, ours, theirs, ancestors, [size]] = await Promise.all([
      workingForm(this.git, name, file.base?.id),
      workingForm(this.git, name, file.ours?.id),
      workingForm(this.git, name, file.theirs?.id),
      readProgress(this.git, this.gitFolder).then((progress) => ancestorsOf(this.git, name, progress)),
      attributeOf(this.git, 'conflict-marker-size', [name]),
    ]);
    const markerSize = parseInt(size);
    return { base, ours, theirs, ancestors, ...(markerSize > 0 && { markerSize }) };
  }

  async commits(path: string, side: Side, lines: LineRange): Promise<Commit[]> {
    const name = await this.paths.nameOf(path);
    return commitsOf(this.git, name, side, lines, await readProgress(this.git, this.gitFolder));
  }

  async changedSinceMerge(path: string): Promise<boolean> {
    const file = await stagesOf(this.git, await this.paths.nameOf(path));
    return !file || changedSinceMerge(this, file).catch(() => true);
  }

  async markResolved(path: string): Promise<void> {
    await markResolved(this, await this.paths.nameOf(path));
  }

  async keep(path: string, side: Side): Promise<void> {
    const file = await stagesOf(this.git, await this.paths.nameOf(path));
    if (!file) throw notInConflict(path);
    await keepSide(this, file, side);
  }
}
