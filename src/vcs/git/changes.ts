import type { Tool } from '../tool';
import type { Stage } from './stages';

/** A file in a tree. */
export interface TreeFile extends Stage {
  name: string;
}

/** An added file has no `before`, and a deleted one no `after`. A renamed one has two names. */
export interface FileChange {
  before?: TreeFile;
  after?: TreeFile;
}

/** The limit on the number of files is the one with which git merges. */
const RAW_DIFF = ['-r', '-z', '--find-renames', '-l7000', '--ignore-submodules=none'];
/** The two trees that head a list, or one change with its modes, ids and names. */
const RECORD = /\w+ \w+\n|:(\d+) (\d+) (\w+) (\w+) (?:R\d+\0([^\0]+)|[A-Z])\0([^\0]+)\0/g;

export function treeFile(name: string, mode: string, id: string): TreeFile | undefined {
  return Number(mode) === 0 ? undefined : { name, mode, id };
}

/** The changes between each pair of trees, in one subprocess. */
export async function changesBetween(git: Tool, pairs: [from: string, to: string][]): Promise<FileChange[][]> {
  if (pairs.length === 0) return [];
  const input = pairs.map((pair) => `${pair.join(' ')}\n`).join('');
  const [, ...lists] = readChanges(await git.text(['diff-tree', '--stdin', ...RAW_DIFF], { input }));
  // Git only warns of a tree that it cannot read.
  if (lists.length !== pairs.length) throw new Error('A tree is missing from the repository.');
  return lists;
}

/** From a tree to the index. An unmerged file has no `after`. */
export async function stagedChanges(git: Tool, tree: string): Promise<FileChange[]> {
  return readChanges(await git.text(['diff-index', '--cached', ...RAW_DIFF, tree, '--']))[0];
}

function readChanges(output: string): FileChange[][] {
  const lists: FileChange[][] = [[]];
  for (const [, oldMode, mode, oldId, id, oldName, name] of output.matchAll(RECORD)) {
    if (!name) lists.push([]);
    else lists.at(-1)?.push({ before: treeFile(oldName ?? name, oldMode, oldId), after: treeFile(name, mode, id) });
  }
  return lists;
}
