import { lstat, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { allOrNothing, holdsBytes, ifPresent, withListFile } from '../disk';
import { MAX_MERGES } from '../log';
import type { MergedFile } from '../merges';
import type { Paths } from '../paths';
import type {
  Commit,
  Operation,
  OwnWork,
  Place,
  Repository,
  Steps,
  StoredVersions,
  UnresolvedFile,
  WholeFileSides,
} from '../repository';
import { notInConflict, type Tool } from '../tool';
import { ancestorsOf, binaryVersions, commitsIn, commitsOf, contentOf, exactly } from './history';
import { filesOfCommit, filesOfOperation } from './mergedFiles';
import { type FileRecord, type MergeState, readMergeState } from './mergeState';
import { findAddedLines } from './moves';
import { mergeParents, readOperation, stepsOf, UNFINISHED, unfinishedCommand } from './operation';
import { ownWork } from './ownWork';
import { describeSides } from './wholeFile';

/** HGPLAIN leaves these settings in force. */
const RESOLVE = [
  'resolve',
  '--config=commands.resolve.mark-check=none',
  '--config=commands.resolve.explicit-re-merge=no',
];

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

  async mayBeMerging(): Promise<boolean> {
    const signs = [readMergeState, unfinishedCommand, mergeParents].map((read) => read(this.hgFolder));
    return Promise.all(signs).then(
      (found) => found.some(Boolean),
      () => true,
    );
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

  async steps(): Promise<Steps> {
    return stepsOf(this.hg, this.hgFolder, await this.operation());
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
    const found = await this.find(path);
    if (!found || found.file.displaced) return undefined;
    const { file, state } = found;
    const [base, ours, theirs, ancestors] = await Promise.all([
      contentOf(this.hg, file.base),
      file.ours ? readFile(file.ours.copy) : Buffer.alloc(0),
      contentOf(this.hg, file.theirs),
      ancestorsOf(this.hg, file, state),
    ]);
    return { base, ours, theirs, ancestors };
  }

  async commits(path: string, side: Side, lines: LineRange): Promise<Commit[]> {
    const found = await this.find(path);
    return found ? commitsOf(this.hg, found.file, side, lines, found.state) : [];
  }

  async changedSinceMerge(path: string): Promise<boolean> {
    const file = (await this.find(path))?.file;
    if (!file || file.displaced) return true;
    // Mercurial keeps no copy of a file with markers. Any other it leaves as ours, or as theirs if we have none.
    const left = file.ours ? await readFile(file.ours.copy) : await contentOf(this.hg, file.theirs);
    if (!file.ours && !(await ifPresent(lstat(path)))) return false;
    return !(await holdsBytes(path, left));
  }

  async ownWork(paths?: string[]): Promise<OwnWork[]> {
    const names = paths && (await Promise.all(paths.map((path) => this.paths.nameOf(path))));
    const nodes = (await readMergeState(this.hgFolder))?.nodes ?? (await mergeParents(this.hgFolder));
    const isOfCommits = nodes && !['update', 'stash', 'unknown'].includes((await this.operation()).kind);
    const merged = isOfCommits ? { theirs: nodes.theirs, files: await this.mergedFiles() } : undefined;
    return ownWork(this.hg, this.paths, merged, names);
  }

  async markUnresolved(paths: string[]): Promise<void> {
    const found = await Promise.all(paths.map((path) => this.find(path)));
    const names = found.flatMap((one) => (one ? exactly(one.file.name) : []));
    if (names.length > 0)
      await withListFile(names.join('\0'), (list) => this.hg.run([...RESOLVE, '--unmark', `listfile0:${list}`]));
  }

  async markResolved(path: string): Promise<void> {
    const name = (await this.find(path))?.file.name ?? (await this.paths.nameOf(path));
    await this.hg.run([...RESOLVE, '--mark', exactly(name)]);
  }

  async keep(path: string, side: Side): Promise<void> {
    const file = (await this.find(path))?.file;
    if (!file) throw notInConflict(path);
    const { displaced } = file;
    const name = exactly(file.name);
    const commands: string[][] = [];
    if (displaced) {
      const keepsFile = displaced.side === side;
      commands.push(['remove', '--force', keepsFile ? name : exactly(displaced.name)]);
      if (keepsFile) commands.push(['rename', `./${displaced.name}`, `./${file.name}`]);
      commands.push([...RESOLVE, '--mark', name]);
    } else {
      // Mercurial merges again only a file that is unresolved.
      if (!file.unresolved) commands.push([...RESOLVE, '--unmark', name]);
      commands.push([...RESOLVE, `--tool=${side === 'ours' ? ':local' : ':other'}`, name]);
    }
    await allOrNothing(
      displaced ? [path, this.paths.pathOf(displaced.name)] : [path],
      commands.map((command) => () => this.hg.run(command)),
      ['dirstate', 'merge/state', 'merge/state2'].map((record) => join(this.hgFolder, record)),
    ).catch((cause: unknown) => {
      // The lfs extension names missing content by its SHA-256 alone.
      if (!/abort: .*\b[0-9a-f]{64}\b/.test(String(cause))) throw cause;
      throw new Error(`The LFS content of that version of ${file.name} has not been downloaded.`, { cause });
    });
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
    const state = await readMergeState(this.hgFolder);
    const name = await this.paths.nameAmong(path, state?.files.map((file) => file.name) ?? []);
    const file = state?.files.find((file) => file.name === name);
    return state && file && { file, state };
  }
}
