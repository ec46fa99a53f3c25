import { readFile, stat } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { ifPresent } from '../disk';
import { requireConflicts } from '../manyFiles';
import type { Paths } from '../paths';
import {
  type Commit,
  type KeepPlan,
  MAX_TEXT_BYTES,
  type Operation,
  type OwnWork,
  type Repository,
  type StoredVersions,
  type UnresolvedFile,
  type WholeFileSide,
  type WholeFileSides,
} from '../repository';
import type { OperationSteps } from '../steps';
import { notInConflict, type Tool } from '../tool';
import { type ConflictedNode, conflictedNames, describe, findNodes, type Source } from './conflicts';
import { DATABASE, hasConflictRows } from './database';
import { commitsOf, readCommit } from './history';
import { mergedRevisions, mergeSteps } from './operation';
import { asUnresolved, markResolved, planKeeping } from './resolving';
import { elements, textOf } from './xml';

export async function openSvn(paths: Paths, svn: Tool): Promise<Repository | undefined> {
  return (await ifPresent(stat(paths.pathOf(DATABASE)))) && new SvnRepository(paths, svn);
}

class SvnRepository implements Repository {
  readonly system = 'svn';
  readonly root: string;
  readonly stateFiles: Repository['stateFiles'];

  constructor(
    private readonly paths: Paths,
    private readonly svn: Tool,
  ) {
    this.root = paths.root;
    this.stateFiles = { folder: paths.pathOf('.svn'), glob: 'wc.db' };
  }

  mayBeMerging(): Promise<boolean> {
    return hasConflictRows(this.paths.pathOf(DATABASE));
  }

  async unresolved(): Promise<UnresolvedFile[]> {
    const nodes = await describe(this.svn, await conflictedNames(this.svn));
    return Promise.all(nodes.map((node) => asUnresolved(this.paths, node)));
  }

  async operation(): Promise<Operation> {
    const node = (await describe(this.svn, (await conflictedNames(this.svn)).slice(0, 1))).at(0);
    const merge = { kind: 'merge', own: 'ours', nextStep: 'svn commit' } as const;
    if (!node) {
      return (await mergedRevisions(this.svn)) ? { ...merge, names: {} } : { kind: 'unknown', names: {} };
    }
    if (!node.merging)
      return { kind: 'update', names: { theirs: node.right && `r${node.right.revision}` }, own: 'ours' };
    const ours = textOf(await this.svn.text(['info', '--xml']), 'relative-url');
    const names = {
      ours: ours && decodeURIComponent(ours.slice('^/'.length)),
      theirs: node.right && branchOf(node.right, node.name),
    };
    return { ...merge, names };
  }

  async steps(): Promise<OperationSteps> {
    return (await this.operation()).kind === 'merge' ? mergeSteps(this.svn) : {};
  }

  async versions(path: string): Promise<StoredVersions | undefined> {
    return (await this.versionsOf([path]))[0];
  }

  async versionsOf(paths: string[]): Promise<(StoredVersions | undefined)[]> {
    const read = async (copy: string | undefined): Promise<Buffer | undefined> =>
      copy === undefined ? Buffer.alloc(0) : ifPresent(readFile(resolve(this.paths.realRoot, copy)));
    const versions: (StoredVersions | undefined)[] = [];
    for (const [index, node] of (await findNodes(this.svn, this.paths, paths)).entries()) {
      const copies = node?.copies ? [node.copies.base, node.copies.ours ?? paths[index], node.copies.theirs] : [];
      const [base, ours, theirs] = await Promise.all(copies.map(read));
      versions.push(base && ours && theirs && { base, ours, theirs, ancestors: [] });
    }
    return versions;
  }

  async commits(path: string, side: Side, lines: LineRange): Promise<Commit[]> {
    const node = await this.find(path);
    return node ? commitsOf(this.svn, node, side, lines) : [];
  }

  /** The working copy knows the last commit only of the file that it has checked out, and not its message. */
  async describeSides(path: string): Promise<WholeFileSides> {
    const node = await this.find(path);
    if (!node) throw notInConflict(path);
    const describe = async (side: Side): Promise<WholeFileSide | undefined> => {
      if (node.kind === 'deleted-by-both' || node.kind === `deleted-by-${side}`) return undefined;
      const copy = node.copies?.[side] ?? (side === 'ours' ? path : undefined);
      const file = copy && resolve(this.paths.realRoot, copy);
      const status = file ? await ifPresent(stat(file)) : undefined;
      const size = status?.isFile() ? status.size : undefined;
      const bytes = file && size !== undefined && size <= MAX_TEXT_BYTES ? await readFile(file) : undefined;
      const isCheckedOut = node.merging === (side === 'ours');
      return { size, bytes, commit: isCheckedOut && node.lastCommit ? readCommit(node.lastCommit) : undefined };
    };
    return { ours: await describe('ours'), theirs: await describe('theirs') };
  }

  /** A merge keeps no copy of what it left, and ours may hold changes that were never committed. */
  async ownWork(paths?: string[]): Promise<OwnWork[]> {
    const status = await this.svn.text(['status', '--xml', '--ignore-externals', paths ? '--no-ignore' : '--quiet']);
    const changed = elements(status, 'entry').flatMap(({ attributes: { path = '' }, content }) =>
      elements(content, 'wc-status')[0].attributes.item === 'normal' ? [] : this.paths.pathOf(path),
    );
    const holds = (folder: string, path: string): boolean => (path + sep).startsWith(folder + sep);
    // Of an unversioned folder, only its own name is listed.
    const own = paths?.flatMap((path) => changed.flatMap((it) => (holds(path, it) ? it : holds(it, path) ? path : [])));
    return (own ?? changed).map((path) => ({ path, saved: true, staged: [] }));
  }

  markResolved(paths: string | string[], properties?: Side): Promise<void> {
    return markResolved(this.svn, this.paths, [paths].flat(), properties);
  }

  async keep(paths: string | string[], side: Side): Promise<void> {
    await (await this.effectsOfKeeping([paths].flat(), side)).run();
  }

  async effectsOfKeeping(paths: string[], side: Side): Promise<KeepPlan> {
    const nodes = requireConflicts(paths, await findNodes(this.svn, this.paths, paths));
    return planKeeping(this.svn, this.paths, nodes, side);
  }

  private async find(path: string): Promise<ConflictedNode | undefined> {
    return (await findNodes(this.svn, this.paths, [path]))[0];
  }
}

/** The path of a merge's source, without the part that it shares with the file's name. */
function branchOf({ path }: Source, name: string): string {
  return path.endsWith(`/${name}`) ? path.slice(0, -name.length - 1) : path;
}
