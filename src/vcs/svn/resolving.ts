import { readFile, rm, stat, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Side } from '../../markers/conflict';
import { allOrNothing, ifPresent, withListFile } from '../disk';
import { markUnless, propertiesUndecided } from '../manyFiles';
import type { Paths } from '../paths';
import type { KeepPlan, UnresolvedFile } from '../repository';
import type { Tool } from '../tool';
import { type ConflictedNode, describe, findNodes, isLocal, target } from './conflicts';
import { DATABASE } from './database';

type Action = () => Promise<unknown>;

export async function asUnresolved(paths: Paths, node: ConflictedNode): Promise<UnresolvedFile> {
  const { name, kind, movedTo, isFolder } = node;
  const path = paths.pathOf(name);
  const type = isFolder ? 'folder' : 'file';
  return {
    path,
    kind,
    ...(node.inProperties && { properties: await propertiesOf(paths, node) }),
    ...(movedTo && { clash: { ours: { path: paths.pathOf(movedTo), type }, theirs: { path, type }, paths: [path] } }),
  };
}

/** Only the report that Subversion writes beside the file names them. */
async function propertiesOf(paths: Paths, { name, isFolder }: ConflictedNode): Promise<string[]> {
  const report = await ifPresent(
    readFile(paths.pathOf(isFolder ? `${name}/dir_conflicts.prej` : `${name}.prej`), 'utf8'),
  );
  return Array.from(report?.matchAll(/^Trying to .* property '(.+?)'/gm) ?? [], ([, property]) => property);
}

async function runOn(svn: Tool, command: string[], nodes: { name: string }[]): Promise<void> {
  const targets = nodes.map(({ name }) => target(name)).join('\n');
  if (nodes.length > 0) await withListFile(targets, (list) => svn.run([...command, `--targets=${list}`]));
}

function accept(svn: Tool, version: string, nodes: { name: string }[]): Promise<void> {
  return runOn(svn, ['resolve', `--accept=${version}`, '--depth=empty'], nodes);
}

/** Accepting the working file would break our move, and the next commit would undo their change. This applies it there. */
function followMoves(svn: Tool, nodes: ConflictedNode[]): Promise<void> {
  const moved = nodes.filter(({ movedTo }) => movedTo);
  return accept(svn, 'mine-conflict', moved);
}

/** See `Repository.markResolved`. */
export async function markResolved(svn: Tool, paths: Paths, given: string[], properties?: Side): Promise<void> {
  const found = await findNodes(svn, paths, given);
  const nodes = given.flatMap((path, index) => (found[index] ? { ...found[index], path } : []));
  const whyNot = async (node: ConflictedNode): Promise<string | undefined> =>
    node.inProperties && node.copies && !properties
      ? propertiesUndecided(node.name, await propertiesOf(paths, node))
      : undefined;
  await markUnless(nodes, whyNot, async (ready) => {
    await followMoves(svn, ready);
    const theirs = ready.filter(({ inProperties }) => inProperties && properties === 'theirs');
    const asTheyAre = ready.filter((node) => !node.movedTo && !theirs.includes(node));
    await accept(svn, 'working', asTheyAre);
    // Subversion takes their properties only together with their text.
    const texts = theirs.filter(({ copies }) => copies).map(({ path }) => path);
    const resolutions = await Promise.all(texts.map((path) => readFile(path)));
    await accept(svn, 'theirs-full', theirs).finally(() =>
      Promise.all(texts.map((path, index) => writeFile(path, resolutions[index]))),
    );
  });
}

export async function planKeeping(svn: Tool, paths: Paths, nodes: ConflictedNode[], side: Side): Promise<KeepPlan> {
  const pathOf = ({ name }: { name: string }): string => paths.pathOf(name);
  const contents = nodes.filter(({ action }) => action === undefined);
  const moves = nodes.flatMap((node) => (node.movedTo ? { name: node.name, movedTo: node.movedTo } : []));
  const trees = nodes.filter(({ action, movedTo }) => action !== undefined && !movedTo);
  for (const copy of contents.flatMap((node) => node.copies?.[side] ?? [])) {
    // Subversion would mark the file resolved before it found that the copy is gone.
    if (!(await ifPresent(stat(resolve(paths.realRoot, copy)))))
      throw new Error(`${copy}, in which Subversion kept that version, has been deleted.`);
  }
  // A tree conflict leaves ours in place, and `svn resolve` accepts nothing else.
  const changed = side === 'ours' ? [] : trees;
  const steps: Action[] = [
    () => followMoves(svn, nodes),
    ...(side === 'ours'
      ? [() => accept(svn, 'working', trees)]
      : [...moves.map((move) => () => moveBack(svn, paths, move)), ...(await takeTheirTrees(svn, paths, trees))]),
    () => accept(svn, side === 'ours' ? 'mine-full' : 'theirs-full', contents),
  ];
  const replaced = [...contents.filter(({ copies }) => copies), ...changed].map(pathOf);
  const moved = moves.flatMap(({ name, movedTo }) => [name, movedTo].map((it) => paths.pathOf(it)));
  const backedUp = [...replaced, ...moved, ...copiesOf(paths, contents)];
  const deleted = changed.filter(({ action }) => action === 'delete').map(pathOf);
  return { replaced, deleted, moved, run: () => allOrNothing(backedUp, steps, [paths.pathOf(DATABASE)]) };
}

function copiesOf(paths: Paths, nodes: ConflictedNode[]): string[] {
  const copies = nodes.flatMap((node) => Object.values(node.copies ?? {}).flatMap((copy) => copy ?? []));
  return copies.map((copy) => resolve(paths.realRoot, copy));
}

async function moveBack(svn: Tool, paths: Paths, { name, movedTo }: { name: string; movedTo: string }): Promise<void> {
  // Moving a conflicted file would take our side of it.
  const conflicted = await describe(svn, [movedTo], 'infinity');
  if (conflicted.length > 0) {
    for (const copy of copiesOf(paths, conflicted)) await rm(copy, { force: true });
    throw new Error(
      `Their change conflicts with ours in ${movedTo}. Keep our name, resolve that, and then move it back.`,
    );
  }
  await svn.run(['move', target(movedTo), `./${name}`]);
}

async function takeTheirTrees(svn: Tool, paths: Paths, nodes: ConflictedNode[]): Promise<Action[]> {
  // After an update, the checked-out version is theirs. Reverting to it ends the conflict.
  const updated = nodes.filter(({ merging }) => !merging);
  const steps: Action[] = [() => runOn(svn, ['revert', '--depth=infinity'], updated)];
  for (const { name } of updated.filter(({ action }) => action === 'delete'))
    steps.push(() => rm(paths.pathOf(name), { recursive: true, force: true }));

  // After a merge, theirs is only in the repository.
  const merged = nodes.filter(({ merging }) => merging);
  const present: ConflictedNode[] = [];
  steps.push(() => runOn(svn, ['delete', '--force'], present));
  for (const node of merged) {
    const { name, action, right } = node;
    if (await ifPresent(stat(paths.pathOf(name)))) present.push(node);
    if (action === 'delete' || !right) continue;
    const source = `${right.url}@${right.revision}`;
    if (!isLocal(source))
      throw new Error(`Their version of ${name} is only on the server. Get it with "svn copy ${source}".`);
    steps.push(() => svn.run(['copy', '--parents', '--ignore-externals', source, target(name)]));
  }
  return [...steps, () => accept(svn, 'working', merged)];
}
