// What git's ways of going back overwrite. They stop at an untracked file in their way, unless it is ignored.
import { existsSync } from 'node:fs';
import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { ifPresent } from '../disk';
import { inBatches } from '../jj/commands';
import type { OperationStep } from '../steps';
import type { Tool } from '../tool';
import type { Checkout } from './checkout';
import { appliesPatches, type Progress } from './operation';

/** Tracked files, by name. One that is unresolved counts as both. */
export interface Uncommitted {
  staged: string[];
  unstaged: string[];
}

export async function readUncommitted(git: Tool): Promise<Uncommitted> {
  const flags = ['--porcelain=v2', '-z', '--no-renames', '--untracked-files=no', '--ignore-submodules=dirty'];
  const uncommitted: Uncommitted = { staged: [], unstaged: [] };
  for (const line of await listed(git, ['status', ...flags])) {
    const [kind, [inIndex, onDisk], submodule, ...fields] = line.split(' ');
    const name = fields.slice(kind === 'u' ? 7 : 5).join(' ');
    if (inIndex !== '.') uncommitted.staged.push(name);
    // No step looks at a submodule's checkout.
    if (onDisk !== '.' && submodule.startsWith('N')) uncommitted.unstaged.push(name);
  }
  return uncommitted;
}

/** `git status` shows no edits to the files that are marked `--assume-unchanged`, but a hard reset discards them. */
export async function assumedUnchanged(git: Tool): Promise<string[]> {
  return Array.from((await git.text(['ls-files', '-z', '-v'])).matchAll(/(?<=^|\0)h ([^\0]+)/g), ([, name]) => name);
}

export async function listed(git: Tool, args: string[]): Promise<string[]> {
  return (await git.text(args)).split('\0').filter(Boolean);
}

export function gitStep(git: Tool, ...args: string[]): OperationStep {
  return { executable: git.program(), args, env: {} };
}

/** Has git's own shell, which Windows has too, run a script with these arguments. `title` shows in the terminal. */
export function scriptStep(git: Tool, title: string, script: string, args: string[]): OperationStep {
  const alias = `alias.${title}=!sh -c "$CONFLICT_SLIDES_SCRIPT" sh`;
  return { ...gitStep(git, '-c', alias, title, ...args), env: { CONFLICT_SLIDES_SCRIPT: script } };
}

/**
 * A command that works as `git reset --hard TARGET` does, or `--merge`. That one leaves a file alone if the target has
 * it as it is staged, and gives up if any other was saved after it was staged. So those are staged first.
 */
export async function resetting(
  checkout: Checkout,
  { staged, unstaged }: Uncommitted,
  { mode, target, args }: { mode: 'hard' | 'merge'; target: string; args: string[] },
): Promise<OperationStep> {
  const { git } = checkout;
  const differences = await filesByStatus(git, ['diff-index', '--cached', target]);
  const differing = new Set(differences.map(({ name }) => name));
  const missing = differences.filter(({ status }) => status === 'D').map(({ name }) => name);
  const [{ ignored, others }, saved, assumed] = await Promise.all([
    inTheWay(checkout, missing),
    mode === 'merge' ? savedSinceStaged(git) : [],
    mode === 'hard' ? assumedUnchanged(git) : [],
  ]);
  const replaced = [...staged, ...unstaged, ...assumed].filter((name) => mode === 'hard' || differing.has(name));
  const toStage = saved.filter((name) => differing.has(name));
  // With `submodule.recurse`, git would discard all edits inside the submodules too, which the merge never touched.
  const command = existsSync(checkout.paths.pathOf('.gitmodules')) ? ['-c', 'submodule.recurse=false', ...args] : args;
  const step = toStage.length > 0 ? stagingFirst(git, toStage, `git ${command.join(' ')}`) : gitStep(git, ...command);
  return { ...step, discards: pathsOf(checkout, [...replaced, ...ignored]), blockedBy: pathsOf(checkout, others) };
}

async function filesByStatus(git: Tool, [command, ...args]: string[]): Promise<{ status: string; name: string }[]> {
  const output = await git.text([command, '-z', '--name-status', '--ignore-submodules', ...args, '--']);
  return Array.from(output.matchAll(/(\w)\0([^\0]+)\0/g), ([, status, name]) => ({ status, name }));
}

/** Unlike `status`, this counts a file that was saved again with the same text, and no unresolved one. */
export async function savedSinceStaged(git: Tool): Promise<string[]> {
  return (await filesByStatus(git, ['diff-files', '-0'])).flatMap(({ status, name }) => (status === 'U' ? [] : name));
}

export function stagingFirst(git: Tool, names: string[], script: string): OperationStep {
  const stage = names.length > 0 ? 'git --literal-pathspecs add --update -- "$@" && ' : '';
  return scriptStep(git, 'discard', stage + script, names);
}

/** The ignored files that the commits or patches after this stop would overwrite. */
export async function ignoredInTheWay(checkout: Checkout, progress: Progress): Promise<string[]> {
  const { git, gitFolder } = checkout;
  const { rebase, sequence, operation } = progress;
  const names: string[] = [];
  const commits = (rebase ?? sequence)?.later ?? [];
  if (commits.length > 0) {
    // `diff-tree` reads only whole ids, and a to-do list may have short ones.
    const ids = await git.text(['rev-list', '--no-walk', '--ignore-missing', '--stdin'], { input: commits.join('\n') });
    const flags = ['--stdin', '-r', '-m', '-z', '--root', '--no-commit-id', '--name-only', '--diff-filter=AD'];
    names.push(...(await git.text(['diff-tree', ...flags], { input: ids })).split('\0').filter(Boolean));
  }
  const { number = 0, total = 0 } = (appliesPatches(progress) && operation.position) || {};
  const patchAt = (index: number): string => join(gitFolder, 'rebase-apply', `${index}`.padStart(4, '0'));
  for (const patches of inBatches(Array.from({ length: total - number }, (_, index) => patchAt(number + 1 + index)))) {
    // A mail may hold its patch encoded, or none.
    const counts = await listed(git, ['apply', '--numstat', '-z', ...patches]).catch(() => []);
    names.push(...counts.map((line) => line.replace(/^\S+\t\S+\t/, '')));
  }
  return pathsOf(checkout, (await inTheWay(checkout, names)).ignored);
}

/** The untracked files that stand where these would be written: at the name, below it, or in place of its folder. */
export async function inTheWay(
  { git, paths }: Checkout,
  names: string[],
): Promise<Record<'ignored' | 'others', string[]>> {
  const wanted = new Set(names);
  const folders = names.flatMap((name) => Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index)));
  const present: string[] = [];
  for (const name of new Set([...names, ...folders])) {
    const found = await ifPresent(lstat(paths.pathOf(name)));
    if (found && (wanted.has(name) || !found.isDirectory())) present.push(name);
  }
  const untracked = async (...flags: string[]): Promise<string[]> => {
    const command = ['ls-files', '-z', '--others', '--exclude-standard', ...flags, '--'];
    const lists = await Promise.all(inBatches(present).map((batch) => listed(git, [...command, ...batch])));
    // A name that ends in a slash is a repository of its own, which git leaves.
    return lists.flat().filter((name) => !name.endsWith('/'));
  };
  return { ignored: await untracked('--ignored'), others: await untracked() };
}

export function pathsOf({ paths }: Checkout, names: string[]): string[] {
  return [...new Set(names)].sort().map((name) => paths.pathOf(name));
}
