import { readdir, readFile } from 'node:fs/promises';
import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { ifPresent } from '../disk';
import { MAX_MERGES } from '../log';
import { requireConflicts } from '../manyFiles';
import type { MergedFile } from '../merges';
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
import { mayBeMergingIn } from '../signs';
import type { OperationSteps } from '../steps';
import { notInConflict, type Tool } from '../tool';
import { binaryVersions, commitsIn, commitsOf } from './history';
import { filesOfCommit, filesOfOperation } from './mergedFiles';
import { type FileRecord, type MergeState, readMergeState } from './mergeState';
import { findAddedLines } from './moves';
import { mergeParents, readOperation, stepsOf, UNFINISHED } from './operation';
import { ownWork } from './ownWork';
import { planKeeping, resolve } from './resolving';
import { versionsOf } from './versions';
import { describeSides } from './wholeFile';

export async function openHg(paths: Paths, hg: Tool): Promise<Repository | undefined> {
  const names = await ifPresent(readdir(paths.pathOf('.hg')));
  return names?.includes('requires') ? new HgRepository(paths, hg) : undefined;
}

class HgRepository implements Repository {
  readonly system = 'hg';
  readonly root: string;
  readonly stateFiles: Repository['stateFiles'];
  private readonly hgFolder: string;

  constructor(
    private readonly paths: Paths,
    private readonly hg: Tool,
  ) {
    this.root = paths.root;
    this.hgFolder = paths.pathOf('.hg');
    this.stateFiles = {
      folder: this.hgFolder,
      glob: `{dirstate,merge,merge/state2,${UNFINISHED.map(({ file }) => file).join()}}`,
    };
  }

  mayBeMerging(): Promise<boolean> {
    return mayBeMergingIn({ system: 'hg', path: this.hgFolder });
  }

  async unresolved(): Promise<UnresolvedFile[]> {
    const files = await this.unresolvedFiles();
    const twoSided = files.filter((file) => file.ours && file.theirs);
    const binary = await binaryVersions(
      this.hg,
      twoSided.flatMap(({ base, theirs }) => [base ?? [], theirs ?? []].flat()),
    );
    const kindOf = async ({ base, ours, theirs, displaced, isLink }: FileRecord): Promise<UnresolvedFile['kind']> => {
      if (displaced) return 'tree';
      if (!ours) return 'deleted-by-ours';
      if (!theirs) return 'deleted-by-theirs';
      // Mercurial calls a file binary if it has a NUL anywhere.
      const unmergeable =
        isLink || binary.has(theirs) || (base && binary.has(base)) || (await readFile(ours.copy)).includes(0);
      return unmergeable ? 'binary' : 'text';
    };
    const unresolved: UnresolvedFile[] = [];
    for (const file of files)
      unresolved.push({ path: await this.paths.pathOnDisk(file.name), kind: await kindOf(file) });
    return unresolved;
  }

  async operation(): Promise<Operation> {
    return readOperation(this.hg, this.hgFolder, await readMergeState(this.hgFolder));
  }

  async steps(): Promise<OperationSteps> {
    return stepsOf(this.hg, this.paths, await this.operation());
  }

  async mergedFiles(commit?: string): Promise<MergedFile[]> {
    if (commit !== undefined) return filesOfCommit(this.hg, this.paths, commit);
    const state = await readMergeState(this.hgFolder);
    return state ? filesOfOperation(this.hg, this.paths, state) : [];
  }

  recentMerges(): Promise<Commit[]> {
    return commitsIn(this.hg, `limit(reverse(::.) and merge(), ${MAX_MERGES})`);
  }

  async versions(path: string): Promise<StoredVersions | undefined> {
    return (await this.versionsOf([path]))[0];
  }

  async versionsOf(paths: string[]): Promise<(StoredVersions | undefined)[]> {
    const { state, files } = await this.findAll(paths);
    return state ? versionsOf(this.hg, state, files) : paths.map(() => undefined);
  }

  async commits(path: string, side: Side, lines: LineRange): Promise<Commit[]> {
    const found = await this.find(path);
    return found ? commitsOf(this.hg, found.file, side, lines, found.state) : [];
  }

  async ownWork(paths?: string[]): Promise<OwnWork[]> {
    const names = paths && (await Promise.all(paths.map((path) => this.paths.nameOf(path))));
    const nodes = (await readMergeState(this.hgFolder))?.nodes ?? (await mergeParents(this.hgFolder));
    const isOfCommits = nodes && !['update', 'stash', 'unknown'].includes((await this.operation()).kind);
    const merged = isOfCommits ? { theirs: nodes.theirs, files: await this.mergedFiles() } : undefined;
    return ownWork(this.hg, this.paths, merged, names);
  }

  async markUnresolved(paths: string[]): Promise<void> {
    const names = (await this.findAll(paths)).files.flatMap((file) => file?.name ?? []);
    await resolve(this.hg, '--unmark', names);
  }

  async markResolved(paths: string | string[]): Promise<void> {
    const { names } = await this.findAll([paths].flat());
    await resolve(this.hg, '--mark', names);
  }

  async keep(paths: string | string[], side: Side): Promise<void> {
    await (await this.effectsOfKeeping([paths].flat(), side)).run();
  }

  async effectsOfKeeping(paths: string[], side: Side): Promise<KeepPlan> {
    return planKeeping(this.hg, this.paths, requireConflicts(paths, (await this.findAll(paths)).files), side);
  }

  async findAddedLines(path: string, side: Side, lines: string[]): Promise<Place[]> {
    const found = await this.find(path);
    return found ? findAddedLines(this.hg, this.paths, found.file, found.state, side, lines) : [];
  }

  async describeSides(path: string): Promise<WholeFileSides> {
    const found = await this.find(path);
    if (!found) throw notInConflict(path);
    return describeSides(this.hg, this.paths, found.file, found.state);
  }

  private async unresolvedFiles(): Promise<FileRecord[]> {
    const files = (await readMergeState(this.hgFolder))?.files ?? [];
    return files.filter((file) => file.unresolved).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  private async find(path: string): Promise<{ file: FileRecord; state: MergeState } | undefined> {
    const { state, files } = await this.findAll([path]);
    return state && files[0] && { file: files[0], state };
  }

  private async findAll(
    paths: string[],
  ): Promise<{ state?: MergeState; names: string[]; files: (FileRecord | undefined)[] }> {
    const state = await readMergeState(this.hgFolder);
    const records = new Map(state?.files.map((file) => [file.name, file]));
    const recorded = [...records.keys()];
    const names = await Promise.all(paths.map((path) => this.paths.nameAmong(path, recorded)));
    return { state, names, files: names.map((name) => records.get(name)) };
  }
}
