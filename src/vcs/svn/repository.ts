import { readFile, rm, stat } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { allOrNothing, ifPresent } from '../disk';
import type { Paths } from '../paths';
import {
  type Commit,
  MAX_TEXT_BYTES,
  type Operation,
  type OwnWork,
  type Repository,
  type Steps,
  type StoredVersions,
  type UnresolvedFile,
  type WholeFileSide,
  type WholeFileSides,
} from '../repository';
import { notInConflict, type Tool } from '../tool';
import { type ConflictedNode, conflictedNames, describe, isLocal, type Source, target } from './conflicts';
import { hasConflictRows } from './database';
import { commitsOf, readCommit } from './history';
import { elements, textOf } from './xml';

const DATABASE = '.svn/wc.db';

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
    return nodes.map(({ name, kind }) => ({ path: this.paths.pathOf(name), kind }));
  }

  async operation(): Promise<Operation> {
    const node = (await describe(this.svn, (await conflictedNames(this.svn)).slice(0, 1))).at(0);
    const merge = { kind: 'merge', own: 'ours', nextStep: 'svn commit' } as const;
    if (!node) {
      return (await this.mergedRevisions()) ? { ...merge, names: {} } : { kind: 'unknown', names: {} };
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

  /** There is no abort: `svn revert` would also discard the changes that were there before the merge. */
  async steps(): Promise<Steps> {
    if ((await this.operation()).kind !== 'merge') return {};
    const message = `Merge ${(await this.mergedRevisions())?.join(', ') ?? ''}`.trim();
    return { continue: { executable: this.svn.program(), args: ['commit', `--message=${message}`], env: {} } };
  }

  async versions(path: string): Promise<StoredVersions | undefined> {
    const copies = (await this.find(path))?.copies;
    if (!copies) return undefined;
    const read = async (copy: string | undefined): Promise<Buffer | undefined> =>
      copy === undefined ? Buffer.alloc(0) : ifPresent(readFile(resolve(this.paths.realRoot, copy)));
    const [base, ours, theirs] = await Promise.all([copies.base, copies.ours ?? path, copies.theirs].map(read));
    return base && ours && theirs && { base, ours, theirs, ancestors: [] };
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

  async changedSinceMerge(path: string): Promise<boolean> {
    // Subversion keeps no copy of what it left. After a tree conflict in a merge, that is the committed file.
    const node = await this.find(path);
    if (!node?.merging || node.action === undefined) return true;
    const status = elements(await this.svn.text(['status', '--xml', target(node.name)]), 'wc-status');
    const exists = !!(await ifPresent(stat(path)));
    return exists && status.some(({ attributes }) => attributes.item !== 'normal');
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

  async markResolved(path: string): Promise<void> {
    await this.accept('working', await this.paths.nameOf(path));
  }

  async keep(path: string, side: Side): Promise<void> {
    const node = await this.find(path);
    if (!node) throw notInConflict(path);
    if (node.action === undefined) {
      // Subversion would mark the file resolved before it found that the copy is gone.
      const copy = node.copies?.[side];
      if (copy !== undefined && !(await ifPresent(stat(resolve(this.paths.realRoot, copy))))) {
        throw new Error(`${copy}, in which Subversion kept that version, has been deleted.`);
      }
      return this.accept(side === 'ours' ? 'mine-full' : 'theirs-full', node.name);
    }
    // A tree conflict leaves ours in place, and `svn resolve` accepts nothing else.
    if (side === 'ours') return this.accept('working', node.name);
    return node.merging ? this.takeMerged(node, path) : this.takeUpdated(node, path);
  }

  /** After an update, the checked-out version is theirs. Reverting to it ends the conflict. */
  private async takeUpdated({ name, action }: ConflictedNode, path: string): Promise<void> {
    const revert = (): Promise<unknown> => this.svn.run(['revert', '--depth=infinity', target(name)]);
    const remove = (): Promise<void> => rm(path, { recursive: true, force: true });
    await allOrNothing([path], action === 'delete' ? [revert, remove] : [revert], [this.paths.pathOf(DATABASE)]);
  }

  /** After a merge, theirs is only in the repository. */
  private async takeMerged({ name, action, right }: ConflictedNode, path: string): Promise<void> {
    const source = action === 'delete' || !right ? undefined : `${right.url}@${right.revision}`;
    if (source !== undefined && !isLocal(source)) {
      throw new Error(`Their version of ${name} is only on the server. Get it with "svn copy ${source}".`);
    }
    const commands: string[][] = [];
    if (await ifPresent(stat(path))) commands.push(['delete', '--force', target(name)]);
    if (source !== undefined) commands.push(['copy', '--parents', '--ignore-externals', source, target(name)]);
    const steps = [...commands.map((command) => () => this.svn.run(command)), () => this.accept('working', name)];
    await allOrNothing([path], steps, [this.paths.pathOf(DATABASE)]);
  }

  /** Such as `/topic:r4-5`. All that is left of a resolved merge is this record in the root's properties. */
  private async mergedRevisions(): Promise<string[] | undefined> {
    const changed = await this.svn.text(['diff', '--internal-diff', '--properties-only', '--depth=empty']);
    if (!/^\w+: svn:mergeinfo\r?$/m.test(changed)) return undefined;
    return Array.from(changed.matchAll(/^ +Merged (.+?)\r?$/gm), ([, revisions]) => revisions);
  }

  private async accept(version: string, name: string): Promise<void> {
    await this.svn.run(['resolve', `--accept=${version}`, '--depth=empty', target(name)]);
  }

  private async find(path: string): Promise<ConflictedNode | undefined> {
    // `svn info` fails for a file that is not versioned, where `svn status` does not.
    const names = await conflictedNames(this.svn, '--depth=empty', target(await this.paths.nameOf(path)));
    return (await describe(this.svn, names)).at(0);
  }
}

/** The path of a merge's source, without the part that it shares with the file's name. */
function branchOf({ path }: Source, name: string): string {
  return path.endsWith(`/${name}`) ? path.slice(0, -name.length - 1) : path;
}
