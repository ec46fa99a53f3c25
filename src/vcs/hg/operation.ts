import { readdir } from 'node:fs/promises';
import { operationFromLabels } from '../labels';
import type { Operation } from '../repository';
import type { Tool } from '../tool';
import type { MergeState } from './mergeState';

/** The file that each unfinished command keeps in `.hg`. An unshelve runs a rebase, so it comes first. */
const STATE_FILES: [string, Omit<Operation, 'names'>][] = [
  ['shelvedstate', { kind: 'stash', own: 'theirs', nextStep: 'hg unshelve --continue' }],
  ['histedit-state', { kind: 'rebase', nextStep: 'hg histedit --continue' }],
  ['rebasestate', { kind: 'rebase', own: 'theirs', nextStep: 'hg rebase --continue' }],
  ['graftstate', { kind: 'graft', nextStep: 'hg graft --continue' }],
];

interface Changeset {
  node: string;
  branch: string;
  bookmarks: string[];
  parents: string[];
}

export function shortNode(node: string): string {
  return node.slice(0, 12);
}

export async function readOperation(hg: Tool, hgFolder: string, state: MergeState | undefined): Promise<Operation> {
  const present = await readdir(hgFolder);
  const unfinished = STATE_FILES.find(([name]) => present.includes(name))?.[1];
  if (!state) return { kind: 'unknown', names: {}, ...unfinished };

  const { nodes } = state;
  const base = state.files.find((file) => file.base)?.base?.node;
  const revisions = [nodes.ours, nodes.theirs, base ?? nodes.ours, 'wdir()'].join('+');
  const template = '{dict(node, branch, bookmarks)|json}\t{p1node} {p2node}\n';
  const lines = (await hg.text(['log', '--hidden', `--rev=${revisions}`, `--template=${template}`]))
    .trimEnd()
    .split('\n');
  const changesets = lines.map((line): Changeset => {
    const [fields, parents] = line.split('\t');
    return { ...(JSON.parse(fields) as Changeset), parents: parents.split(' ') };
  });
  const [ours, theirs, ancestor] = [nodes.ours, nodes.theirs, base].map((id) =>
    changesets.find(({ node }) => node === id),
  );
  const nameOf = (one?: Changeset, other?: Changeset): string | undefined =>
    one && (one.bookmarks.at(0) ?? (one.branch === other?.branch ? shortNode(one.node) : one.branch));
  const names = { ours: nameOf(ours, theirs), theirs: nameOf(theirs, ours) };

  if (unfinished) return { ...unfinished, names };
  const workingParents = changesets[changesets.length - 1].parents;
  if (workingParents[1] === nodes.theirs) return { kind: 'merge', names, own: 'ours', nextStep: 'hg commit' };
  // Only an update moves the working copy onto theirs. Ours is then the uncommitted changes, which have no name.
  if (workingParents[0] === nodes.theirs) return { kind: 'update', names: { theirs: names.theirs }, own: 'ours' };
  // A backout merges in a changeset's parent, with the changeset for a base.
  if (ancestor?.parents.includes(nodes.theirs)) {
    return { kind: 'revert', names: { ...names, theirs: shortNode(ancestor.node) }, nextStep: 'hg commit' };
  }
  return { kind: 'unknown', ...operationFromLabels(state.labels), names };
}
