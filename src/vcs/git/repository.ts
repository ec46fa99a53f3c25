import { lstat, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { ifPresent, readState } from '../disk';
import { MAX_MERGES } from '../log';
import type { Paths } from '../paths';
import type { Commit, MergedFile, Operation, Repository, Steps, StoredVersions, UnresolvedFile } from '../repository';
import { notInConflict, type Tool } from '../tool';
import type { Checkout } from './checkout';
import { ancestorsOf, commitsIn, commitsOf } from './history';
import { hasStages } from './indexFile';
import { filesOfCommit, filesOfOperation } from './mergedFiles';
import { attributesOf, workingForm } from './objects';
import { hasStateFiles, readProgress, STATE_FILES } from './operation';
import { changedSinceMerge, keepSide, markResolved } from './resolving';
import { conflictedNames, kindsOf, isPlainFile, presentStages, stagesOf, unmergedFiles } from './stages';
import { stepsOf } from './steps';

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
    this.stateFiles = { folder: gitFolder, glob: `{index,HEAD,${STATE_FILES.join()}}` };
  }

  async mayBeMerging(): Promise<boolean> {
    return (await hasStateFiles(this.gitFolder)) || hasStages(this.gitFolder);
  }

  async unresolved(): Promise<UnresolvedFile[]> {
    const files = await unmergedFiles(this.git);
    const kinds = await kindsOf(this.git, files);
    const paths = await Promise.all(files.map(({ name }) => this.paths.pathOnDisk(name)));
    return paths.map((path, index) => ({ path, kind: kinds[index] }));
  }

  async operation(): Promise<Operation> {
    const { operation, incoming } = await readProgress(this.git, this.gitFolder);
    if (!incoming || incoming.applied === 'merged') return operation;
    const [{ subject }] = await commitsIn(this.git, '-1', incoming.id);
    return { ...operation, subject };
  }

  async steps(): Promise<Steps> {
    return stepsOf(this.git, await readProgress(this.git, this.gitFolder));
  }

  async mergedFiles(commit?: string): Promise<MergedFile[]> {
    if (commit !== undefined) return filesOfCommit(this, commit);
    return filesOfOperation(this, await readProgress(this.git, this.gitFolder));
  }

  recentMerges(): Promise<Commit[]> {
    return commitsIn(this.git, '--min-parents=2', '--max-parents=2', `-${MAX_MERGES}`, '--ignore-missing', 'HEAD');
  }

  async versions(path: string): Promise<StoredVersions | undefined> {
    const name = await this.nameOf(path);
    const file = await stagesOf(this.git, name);
    if (!file || !presentStages(file).every(isPlainFile)) return undefined;
    const [base, ours, theirs, ancestors, [[size]]] = await Promise.all([
      workingForm(this.git, name, file.base?.id),
      workingForm(this.git, name, file.ours?.id),
      workingForm(this.git, name, file.theirs?.id),
      readProgress(this.git, this.gitFolder).then((progress) => ancestorsOf(this.git, name, progress)),
      attributesOf(this.git, ['conflict-marker-size'], [name]),
    ]);
    const markerSize = parseInt(size);
    return { base, ours, theirs, ancestors, ...(markerSize > 0 && { markerSize }) };
  }

  async commits(path: string, side: Side, lines: LineRange): Promise<Commit[]> {
    const name = await this.nameOf(path);
    return commitsOf(this.git, name, side, lines, await readProgress(this.git, this.gitFolder));
  }

  async changedSinceMerge(path: string): Promise<boolean> {
    const file = await stagesOf(this.git, await this.nameOf(path));
    return !file || changedSinceMerge(this, file).catch(() => true);
  }

  async markResolved(path: string): Promise<void> {
    await markResolved(this, await this.nameOf(path));
  }

  async keep(path: string, side: Side): Promise<void> {
    const file = await stagesOf(this.git, await this.nameOf(path));
    if (!file) throw notInConflict(path);
    await keepSide(this, file, side);
  }

  private async nameOf(path: string): Promise<string> {
    return this.paths.nameAmong(path, await conflictedNames(this.git));
  }
}
