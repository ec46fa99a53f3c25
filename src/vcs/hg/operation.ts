import { open, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ifPresent, readState } from '../disk';
import { operationFromLabels } from '../labels';
import type { Paths } from '../paths';
import type { Operation, Position } from '../repository';
import type { OperationStep, OperationSteps } from '../steps';
import type { Tool } from '../tool';
import type { MergeState } from './mergeState';

/** The file that each unfinished command keeps in `.hg`. An unshelve runs a rebase, so it comes first. */
export const UNFINISHED: ({ file: string; command: string } & Pick<Operation, 'kind' | 'own'>)[] = [
  { file: 'shelvedstate', command: 'unshelve', kind: 'stash', own: 'theirs' },
  { file: 'histedit-state', command: 'histedit', kind: 'rebase' },
  { file: 'rebasestate', command: 'rebase', kind: 'rebase', own: 'theirs' },
  { file: 'graftstate', command: 'graft', kind: 'graft' },
];
const NODE_BYTES = 20;
const DIRSTATE_V2 = 'dirstate-v2\n';

interface Changeset {
  node: string;
  subject: string;
  branch: string;
  bookmarks: string[];
  parents: string[];
}

export function shortNode(node: string): string {
  return node.slice(0, 12);
}

export async function unfinishedCommand(hgFolder: string): Promise<(typeof UNFINISHED)[number] | undefined> {
  const present = await ifPresent(readdir(hgFolder));
  return UNFINISHED.find(({ file }) => present?.includes(file));
}

/** The working copy's parents, if it has two. The dirstate starts with them; its second format pads each to 32 bytes. */
export async function mergeParents(hgFolder: string): Promise<MergeState['nodes'] | undefined> {
  const file = await ifPresent(open(join(hgFolder, 'dirstate')));
  if (!file) return undefined;
  const { buffer } = await file.read(Buffer.alloc(128), 0, 128, 0).finally(() => file.close());
  const isV2 = buffer.toString('latin1').startsWith(DIRSTATE_V2);
  const offsets = isV2 ? [DIRSTATE_V2.length, DIRSTATE_V2.length + 32] : [0, NODE_BYTES];
  const [ours, theirs] = offsets.map((offset) => buffer.toString('hex', offset, offset + NODE_BYTES));
  return /[^0]/.test(theirs) ? { ours, theirs } : undefined;
}

export async function readOperation(hg: Tool, hgFolder: string, recorded: MergeState | undefined): Promise<Operation> {
  const found = await unfinishedCommand(hgFolder);
  const unfinished = found && {
    kind: found.kind,
    own: found.own,
    nextStep: `hg ${found.command} --continue`,
    position: await readPosition(hgFolder, found.command),
  };
  // A merge in which no file needed merging leaves no record.
  const parents = recorded ? undefined : await mergeParents(hgFolder);
  const state = recorded ?? (parents && { nodes: parents, labels: {}, files: [] });
  if (!state) return { kind: 'unknown', names: {}, ...unfinished };

  const { nodes } = state;
  const base = state.files.find((file) => file.base)?.base?.node;
  const revisions = [nodes.ours, nodes.theirs, base ?? nodes.ours, 'wdir()'].join('+');
  const template = '{dict(node, branch, bookmarks, subject=desc|firstline)|json}\t{p1node} {p2node}\n';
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

  if (unfinished) return { ...unfinished, names, subject: theirs?.subject };
  const workingParents = changesets[changesets.length - 1].parents;
  if (workingParents[1] === nodes.theirs) return { kind: 'merge', names, own: 'ours', nextStep: 'hg commit' };
  // Only an update moves the working copy onto theirs. Ours is then the uncommitted changes, which have no name.
  if (workingParents[0] === nodes.theirs) return { kind: 'update', names: { theirs: names.theirs }, own: 'ours' };
  // A backout merges in a changeset's parent, with the changeset for a base.
  if (ancestor?.parents.includes(nodes.theirs)) {
    const { node, subject } = ancestor;
    return { kind: 'revert', names: { ...names, theirs: shortNode(node) }, nextStep: 'hg commit', subject };
  }
  return { kind: 'unknown', ...operationFromLabels(state.labels), names };
}

async function readPosition(hgFolder: string, command: string): Promise<Position | undefined> {
  if (command === 'rebase') {
    // A line for each changeset: its node, then its new node or -1, then its destination.
    const lines = (await readState(hgFolder, 'rebasestate'))?.match(/^[0-9a-f]{40}:[^:]+:/gm) ?? [];
    const left = lines.filter((line) => line.endsWith(':-1:')).length;
    return left > 0 ? { number: lines.length - left + 1, total: lines.length } : undefined;
  }
  if (command !== 'graft') return undefined;
  const bytes = await readFile(join(hgFolder, 'graftstate'));
  const [done, left] = ['newnodes', 'nodes'].map((key) => listLength(bytes, key));
  return left > 0 ? { number: done + 1, total: done + left } : undefined;
}

/** The length of the list under a short key in a CBOR map (RFC 8949), or 0 if there is none. */
function listLength(bytes: Buffer, key: string): number {
  const found = bytes.indexOf(String.fromCharCode(0x40 + key.length) + key);
  const offset = found + 1 + key.length;
  const header = bytes[offset] - 0x80;
  if (found < 0 || header < 0 || header > 26) return 0;
  return header < 24 ? header : bytes.readUIntBE(offset + 1, 2 ** (header - 24));
}

/** Mercurial cannot skip a changeset. A rebase or graft leaves out one that became empty by itself. */
export async function stepsOf(hg: Tool, paths: Paths, operation: Operation): Promise<OperationSteps> {
  const { kind, names, nextStep, position } = operation;
  if (!nextStep) return {};
  const step = (...args: string[]): OperationStep => ({ executable: hg.program(), args, env: {} });
  const status = ['status', '--print0', '--modified', '--added', '--removed', '--deleted'];
  const changed = (await hg.text(status)).split('\0').filter(Boolean);
  const command = (await unfinishedCommand(paths.pathOf('.hg')))?.command;
  // Each way to abort is a clean update. One that stays on the same changeset only forgets an added file.
  const overwritten = changed.filter((line) => !line.startsWith('A') || (command && command !== 'graft'));
  const discards = overwritten.map((line) => paths.pathOf(line.slice(2)));
  const abort = (...args: string[]): OperationStep => ({ ...step(...args), discards });
  // Unlike a rebase, an aborted graft keeps no backup of the changesets that it made, and so of their resolutions.
  const made = command === 'graft' && position ? position.number - 1 : 0;
  const backUp = made > 0 ? [await bundlingHook(hg, made)] : [];
  if (command) return { continue: step(command, '--continue'), abort: abort(command, '--abort', ...backUp) };
  // Neither a merge nor a backout that conflicts prepares a message.
  const commit = (message: string): OperationStep => step('commit', `--message=${message} ${names.theirs}`);
  if (kind === 'merge') return { continue: commit('Merge'), abort: abort('merge', '--abort') };
  const clean = abort('update', '--clean', '.');
  const next = changed.length === 0 ? { ...clean, dropsCommit: true } : commit('Backed out changeset');
  return { continue: next, abort: clean };
}

/** A flag that has `hg graft` first save the last few changesets in `.hg`, for `hg unbundle`. */
async function bundlingHook(hg: Tool, count: number): Promise<string> {
  const file = `.hg/aborted-graft-${await hg.text(['log', '--rev=.', '--template={node|short}'])}.hg`;
  return `--config=hooks.pre-graft.backup="${hg.program()}" bundle --base=.~${count} --rev=. ${file}`;
}
