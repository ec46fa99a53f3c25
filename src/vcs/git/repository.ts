import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { ifPresent } from '../disk';
import { MAX_MERGES } from '../log';
import type { MergedFile, PastMerges } from '../merges';
import type { Paths } from '../paths';
import type {
  Commit,
  KeepPlan,
  Operation,
  OwnWork,
  Place,
  Repository,
  StoredVersions,
  UnresolvedFile,
  WholeFileSides,
} from '../repository';
import { gitFolderOf, mayBeMergingIn } from '../signs';
import type { OperationSteps } from '../steps';
import { notInConflict, type Tool } from '../tool';
import type { Checkout } from './checkout';
import { unresolvedFiles, versionsOf } from './conflicts';
import { commitsIn, commitsOf } from './history';
import { planKeeping } from './keeping';
import { filesOfCommit, filesOfOperation } from './mergedFiles';
import { findAddedLines } from './moves';
import { commitsOfSides, type Progress, readProgress, STATE_FILES } from './operation';
import { ownWork } from './ownWork';
import { GitPastMerges } from './pastMerges';
import { forgetResolution } from './rerere';
import { markResolved } from './resolving';
import { conflictedNames, type Stages, stagesOf } from './stages';
import { stepsOf } from './steps';
import { markUnresolved, storeStash } from './undo';
import { describeSides } from './wholeFile';

export async function openGit(paths: Paths, git: Tool): Promise<Repository | undefined> {
  const gitFolder = await gitFolderOf(paths.pathOf('.git'), paths.realRoot);
  if (!gitFolder) return undefined;
  return (await ifPresent(lstat(join(gitFolder, 'HEAD')))) && new GitRepository(paths, git, gitFolder);
}

class GitRepository implements Repository, Checkout {
  readonly system = 'git';
  readonly root: string;
  readonly stateFiles: Repository['stateFiles'];
  readonly past: PastMerges;

  constructor(
    readonly paths: Paths,
    readonly git: Tool,
    readonly gitFolder: string,
  ) {
    this.root = paths.root;
    this.stateFiles = { folder: gitFolder, glob: `{index,HEAD,${STATE_FILES.join()}}` };
    this.past = new GitPastMerges(this);
  }

  mayBeMerging(): Promise<boolean> {
    return mayBeMergingIn({ system: 'git', path: this.gitFolder });
  }

  unresolved(): Promise<UnresolvedFile[]> {
    return unresolvedFiles(this);
  }

  async operation(): Promise<Operation> {
    const { operation, incoming } = await this.progress();
    if (!incoming || incoming.applied === 'merged') return operation;
    const [{ subject }] = await commitsIn(this.git, ['-1', incoming.id]);
    return { ...operation, subject };
  }

  async steps(): Promise<OperationSteps> {
    return stepsOf(this, await this.progress());
  }

  async mergedFiles(commit?: string, options?: { complete: boolean }): Promise<MergedFile[]> {
    if (commit !== undefined) return filesOfCommit(this, commit);
    return filesOfOperation(this, await this.progress(), options?.complete);
  }

  recentMerges(): Promise<Commit[]> {
    return commitsIn(this.git, ['--min-parents=2', '--max-parents=2', `-${MAX_MERGES}`, '--ignore-missing', 'HEAD']);
  }

  async versions(path: string): Promise<StoredVersions | undefined> {
    return (await this.versionsOf([path]))[0];
  }

  versionsOf(paths: string[]): Promise<(StoredVersions | undefined)[]> {
    return versionsOf(this, paths);
  }

  async commits(path: string, side: Side, lines: LineRange): Promise<Commit[]> {
    const name = await this.nameOf(path);
    return commitsOf(this.git, name, side, lines, await this.progress());
  }

  async ownWork(paths?: string[]): Promise<OwnWork[]> {
    return ownWork(this, await this.progress(), paths && (await this.namesOf(paths)));
  }

  async markUnresolved(paths: string[]): Promise<void> {
    // The record of resolved files outlives the commit.
    const isUnderWay = (await this.mayBeMerging()) || (await this.progress()).incoming;
    if (isUnderWay) await markUnresolved(this.git, await this.namesOf(paths));
  }

  storeStash(id: string, message: string): Promise<void> {
    return storeStash(this.git, id, message);
  }

  markResolved(paths: string | string[], properties?: Side): Promise<void> {
    return markResolved(this, [paths].flat(), properties);
  }

  async keep(paths: string | string[], side: Side): Promise<void> {
    await (await this.effectsOfKeeping([paths].flat(), side)).run();
  }

  effectsOfKeeping(paths: string[], side: Side): Promise<KeepPlan> {
    return planKeeping(this, paths, side);
  }

  async findAddedLines(path: string, side: Side, lines: string[]): Promise<Place[]> {
    const commits = await commitsOfSides(this.git, await this.progress());
    return commits ? findAddedLines(this, await this.nameOf(path), commits, side, lines) : [];
  }

  async describeSides(path: string): Promise<WholeFileSides> {
    return describeSides(this, await this.conflictAt(path), await this.progress());
  }

  async forgetResolution(path: string): Promise<void> {
    await forgetResolution(this, (await this.conflictAt(path)).name);
  }

  private progress(): Promise<Progress> {
    return readProgress(this.git, this.gitFolder);
  }

  private async conflictAt(path: string): Promise<Stages> {
    const file = await stagesOf(this.git, await this.nameOf(path));
    if (!file) throw notInConflict(path);
    return file;
  }

  private async nameOf(path: string): Promise<string> {
    return (await this.namesOf([path]))[0];
  }

  private async namesOf(paths: string[]): Promise<string[]> {
    const recorded = await conflictedNames(this.git);
    return Promise.all(paths.map((path) => this.paths.nameAmong(path, recorded)));
  }
}
