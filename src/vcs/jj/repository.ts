import { stat } from 'node:fs/promises';
import type { Side } from '../../markers/conflict';
import { jujutsuMarkerSize } from '../../markers/dialects/jujutsu';
import type { LineRange } from '../../markers/lines';
import { holdsBytes, ifPresent } from '../disk';
import type { Checkout } from '../git/checkout';
import { commitsTouching } from '../git/history';
import { filesOfCommit } from '../git/mergedFiles';
import { findAddedLines } from '../git/moves';
import { binaryBlobs } from '../git/objects';
import { isPlainFile } from '../git/stages';
import { MAX_MERGES } from '../log';
import { FilesLeft, requireConflicts } from '../manyFiles';
import type { MergedFile } from '../merges';
import type { Paths } from '../paths';
import type {
  Commit,
  KeepPlan,
  NamedSide,
  Operation,
  OwnWork,
  Place,
  Repository,
  StoredVersions,
  UnresolvedFile,
  WholeFileSides,
} from '../repository';
import type { OperationSteps } from '../steps';
import { notInConflict, type Tool } from '../tool';
import { anyOf, JujutsuCommands } from './commands';
import { ConflictHistory, labelsOf } from './history';
import { operationFromJujutsuLabels, readLabel } from './labels';
import { filesOfWorkingCopy } from './mergedFiles';
import { planKeeping } from './resolving';
import { restoreConflict } from './restore';
import {
  commitHolding,
  commitsNamedBy,
  contentsOf,
  type FileConflict,
  mergedCommits,
  openStore,
  presentEntries,
} from './store';
import { describeSides } from './wholeFile';
import { checkedOutOperation, hasConflicts, writtenMarkerSize } from './workingCopy';

/** The parent whose conflicts the working copy shows, unless squashing would also merge away a described change. */
const PARENT_TO_SQUASH_INTO = '(@ & description(exact:"") ~ merges())- & conflicts() & mutable()';
/** Resolving one of these also resolves what its descendants inherited. */
const FIRST_CONFLICTS = 'roots(reachable(@, mutable()) & conflicts())';
const RECENT_MERGES = `latest(::@ & merges() ~ conflicts(), ${MAX_MERGES})`;

export async function openJj(paths: Paths, jj: Tool): Promise<Repository | undefined> {
  return (await ifPresent(stat(paths.pathOf('.jj/working_copy')))) && new JujutsuRepository(paths, jj);
}

export class JujutsuRepository implements Repository {
  readonly system = 'jj';
  readonly root: string;
  readonly stateFiles: Repository['stateFiles'];
  private readonly workingCopy: string;
  private readonly jj: JujutsuCommands;
  private cached?: { operation: string; history: Promise<ConflictHistory> };

  constructor(
    private readonly paths: Paths,
    private readonly tool: Tool,
  ) {
    this.root = paths.root;
    this.workingCopy = paths.pathOf('.jj/working_copy');
    this.stateFiles = { folder: this.workingCopy, glob: '{checkout,tree_state}' };
    this.jj = new JujutsuCommands(tool, this.workingCopy);
  }

  mayBeMerging(): Promise<boolean> {
    return hasConflicts(this.workingCopy).catch(() => true);
  }

  async unresolved(): Promise<UnresolvedFile[]> {
    const history = await this.history();
    const conflicts = await history.conflictsIn(history.current);
    const blobs = conflicts
      .flatMap(presentEntries)
      .filter(isPlainFile)
      .map(({ id }) => id);
    const binary = await binaryBlobs((await this.store()).git, blobs);
    return Promise.all(
      conflicts.map(async (file) => ({ path: await this.paths.pathOnDisk(file.name), kind: kindOf(file, binary) })),
    );
  }

  async operation(): Promise<Operation> {
    const [conflicts, parents] = await Promise.all([
      this.history().then((history) => history.latestConflicts()),
      this.jj.log(PARENT_TO_SQUASH_INTO),
    ]);
    // One revision can hold the conflicts of several steps. Only each file's own labels then say whose side is whose.
    const shared = new Set(conflicts.map(labelsOf)).size === 1 ? operationOf(conflicts[0]) : undefined;
    return { kind: 'unknown', names: {}, ...shared, ...(parents.length > 0 && { nextStep: 'jj squash' }) };
  }

  async versions(path: string): Promise<StoredVersions | undefined> {
    return (await this.versionsOf([path]))[0];
  }

  async versionsOf(paths: string[]): Promise<(StoredVersions | undefined)[]> {
    const originals = await Promise.all(paths.map((path) => this.original(path)));
    const files = originals.map((file) => (file?.sides.length === 2 ? file : undefined));
    const contents = files.some(Boolean) ? await contentsOf((await this.store()).git, files) : [];
    const versions = files.map(async (file, index) => {
      if (!file || !contents[index]) return undefined;
      const [ours, theirs, base] = contents[index];
      const markerSize =
        (await writtenMarkerSize(this.workingCopy, file.name)) ?? jujutsuMarkerSize([ours, theirs, base].map(String));
      return { base, ours, theirs, ancestors: [], markerSize };
    });
    return Promise.all(versions);
  }

  async commits(path: string, side: Side, lines: LineRange): Promise<Commit[]> {
    const file = await this.original(path);
    if (!file) return [];
    const { git } = await this.store();
    const bases = await commitsNamedBy(git, file.bases);
    const version = file.sides[side === 'ours' ? 0 : 1];
    // The reverted revision is the base, and is all that theirs consists of.
    if (operationOf(file)?.kind === 'revert' && side === 'theirs') return this.jj.log(anyOf(bases));
    const tip = await commitHolding(git, file.name, version);
    if (!tip) return [];
    const found = await commitsTouching(git, file.name, lines, tip, bases);
    return this.jj.log(anyOf(found.map(({ id }) => id)));
  }

  /** jj's snapshots leave out ignored and large files, and few users could find a text among them. */
  async ownWork(paths: string[] = []): Promise<OwnWork[]> {
    const originals = await Promise.all(paths.map((path) => this.original(path)));
    const written = new Map<string, Buffer>();
    for (const commit of new Set(originals.flatMap((file) => file?.commit ?? []))) {
      const names = originals.flatMap((file) => (file?.commit === commit ? file.name : []));
      for (const [name, bytes] of await this.jj.show(commit, names)) written.set(name, bytes);
    }
    const own: OwnWork[] = [];
    for (const [index, path] of paths.entries()) {
      const bytes = written.get(originals[index]?.name ?? '');
      if (!bytes || !(await holdsBytes(path, bytes))) own.push({ path, saved: true, staged: [] });
    }
    return own;
  }

  /** jj has no mark: a file is resolved once a snapshot finds no markers in it. */
  async markResolved(paths: string | string[]): Promise<void> {
    await this.jj.write('util', 'snapshot');
    const reasons = new Map<string, string>();
    for (const path of [paths].flat()) {
      if (await this.isInConflict(path))
        reasons.set(path, `jj still has a conflict in ${path}. Resolve its markers, or keep one side's whole file.`);
    }
    if (reasons.size > 0) throw new FilesLeft(reasons);
  }

  async keep(paths: string | string[], side: Side | number): Promise<void> {
    await (await this.effectsOfKeeping([paths].flat(), side)).run();
  }

  async effectsOfKeeping(paths: string[], side: Side | number): Promise<KeepPlan> {
    const index = side === 'ours' ? 0 : side === 'theirs' ? 1 : side;
    const originals = await Promise.all(paths.map((path) => this.original(path)));
    const files = originals.map((file) => (file?.sides[index] ? file : undefined));
    return planKeeping(this.jj, await this.store(), requireConflicts(paths, files), index);
  }

  async steps(): Promise<OperationSteps> {
    if (!(await this.operation()).nextStep) return {};
    return { continue: { executable: this.tool.program(), args: ['squash'], env: {} } };
  }

  /** `revision` is a revset, such as a change id. */
  async mergedFiles(revision?: string): Promise<MergedFile[]> {
    if (revision === undefined) return filesOfWorkingCopy(this.jj, await this.store(), await this.history());
    const [state] = await this.jj.evolution(`exactly((${revision}), 1)`);
    if (state.conflicted.length > 0) throw new Error(`${revision} still has conflicts.`);
    return filesOfCommit(await this.store(), state.commit.commit_id);
  }

  recentMerges(): Promise<Commit[]> {
    return this.jj.log(RECENT_MERGES);
  }

  async findAddedLines(path: string, side: Side, lines: string[]): Promise<Place[]> {
    const [file, store] = await Promise.all([this.original(path), this.store()]);
    const commits = file && (await mergedCommits(store.git, file));
    return commits ? findAddedLines(store, file.name, commits, side, lines) : [];
  }

  async describeSides(path: string): Promise<WholeFileSides> {
    const file = await this.original(path);
    if (!file) throw notInConflict(path);
    return describeSides(this.jj, await this.store(), file);
  }

  async sidesOf(path: string): Promise<NamedSide[]> {
    const sides = (await this.original(path))?.sides ?? [];
    return sides.map(({ label, entry }) => ({ name: readLabel(label)?.name, exists: entry !== undefined }));
  }

  /** As of the last snapshot. */
  async isInConflict(path: string): Promise<boolean> {
    const { conflicted } = (await this.history()).current;
    return conflicted.includes(await this.paths.nameAmong(path, conflicted));
  }

  /** Gives jj back the conflict of a file whose markers have returned. False if there was none to give back. */
  async restoreConflict(path: string): Promise<boolean> {
    return !(await this.isInConflict(path)) && restoreConflict(this.jj, await this.store(), path);
  }

  /** Whether any revision of the stack has conflicts, and the earliest, unless the working copy is resolving one such. */
  async stack(): Promise<{ conflicted: boolean; earliest?: Commit }> {
    const earliest = (await this.jj.log(FIRST_CONFLICTS)).at(-1);
    if (!earliest) return { conflicted: false };
    const inHand = await this.jj.log(`${FIRST_CONFLICTS} & (@ | ${PARENT_TO_SQUASH_INTO})`);
    return inHand.length > 0 ? { conflicted: true } : { conflicted: true, earliest };
  }

  /** Starts an empty revision on top of one, so that the working files show its conflicts. */
  async startOn({ id }: Commit): Promise<void> {
    await this.jj.write('new', `change_id(${id})`);
  }

  private store(): Promise<Checkout> {
    return openStore(this.paths, this.tool);
  }

  /** It is read once for each operation. */
  private async history(): Promise<ConflictHistory> {
    const operation = await checkedOutOperation(this.workingCopy);
    if (this.cached?.operation !== operation) {
      const history = this.jj
        .evolution('@')
        .then(async (states) => new ConflictHistory((await this.store()).git, states));
      history.catch(() => (this.cached = undefined));
      this.cached = { operation, history };
    }
    return this.cached.history;
  }

  private async original(path: string): ReturnType<ConflictHistory['original']> {
    const history = await this.history();
    return history.original(await this.paths.nameAmong(path, history.names));
  }
}

function kindOf(file: FileConflict, binary: Set<string>): UnresolvedFile['kind'] {
  const sides = file.sides.map(({ entry }) => entry);
  const entries = presentEntries(file);
  if (sides.length === 2 && !sides[0]) return sides[1] ? 'deleted-by-ours' : 'deleted-by-both';
  if (sides.length === 2 && !sides[1]) return 'deleted-by-theirs';
  // Sides with the same content differ in whether they are executable, and jj writes no markers for that.
  const sameContent = sides.every((entry) => entry?.id === sides[0]?.id);
  if (sameContent || sides.includes(undefined) || entries.some(({ mode }) => mode === '040000')) return 'tree';
  return entries.every((entry) => isPlainFile(entry) && !binary.has(entry.id)) ? 'text' : 'binary';
}

function operationOf({ sides, bases }: FileConflict): Operation | undefined {
  if (sides.length !== 2) return undefined;
  return operationFromJujutsuLabels({ ours: sides[0].label, base: bases[0].label, theirs: sides[1].label });
}
