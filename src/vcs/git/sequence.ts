import { readState } from '../disk';
import type { Position } from '../repository';
import type { Tool } from '../tool';

/** A rebase that has stopped. */
export interface Rebase {
  backend: 'merge' | 'apply';
  onto: string;
  /** The full name of the branch that is being rebased. */
  headName?: string;
  position?: Position;
  /** Stopped between commits, by `edit`, `break`, `exec` or a commit by hand. Any conflict is another command's. */
  paused: boolean;
  /** The command of the to-do list at which it stopped, by its first letter. */
  current?: string;
  /** The user asked to reword this commit or a later one. */
  rewords: boolean;
}

/** The first letter of each command that makes a commit: pick, reword, edit, squash, fixup, merge and revert. */
function commitCommands(list = ''): string[] {
  const commands = list.matchAll(/^\s*(pick|reword|edit|squash|fixup|merge|revert|[presfm]) /gm);
  return Array.from(commands, ([, command]) => command[0]);
}

export async function readRebase(gitFolder: string): Promise<Rebase | undefined> {
  const read = (backend: string, ...names: string[]): Promise<(string | undefined)[]> =>
    Promise.all(names.map((name) => readState(gitFolder, `rebase-${backend}`, name)));
  const [onto, headName, doneList, todoList] = await read('merge', 'onto', 'head-name', 'done', 'git-rebase-todo');
  if (!onto) {
    const [onto, headName] = await read('apply', 'onto', 'head-name');
    if (!onto) return undefined;
    return {
      backend: 'apply',
      onto,
      headName,
      position: await patchPosition(gitFolder),
      paused: false,
      rewords: false,
    };
  }
  const [done, todo] = [doneList, todoList].map(commitCommands);
  // A pick that conflicts leaves its message, until it is committed.
  const paused = (await readState(gitFolder, 'MERGE_MSG')) === undefined;
  const current = commitCommands(doneList?.split('\n').at(-1)).at(0);
  return {
    backend: 'merge',
    onto,
    headName,
    position: done.length > 0 ? { number: done.length, total: done.length + todo.length } : undefined,
    paused,
    current,
    rewords: todo.includes('r') || (current === 'r' && !paused),
  };
}

/** In `git am`, and in a rebase that applies patches. */
export async function patchPosition(gitFolder: string): Promise<Position | undefined> {
  const read = async (name: string): Promise<number> => Number(await readState(gitFolder, 'rebase-apply', name));
  const [number, total] = await Promise.all([read('next'), read('last')]);
  return number <= total ? { number, total } : undefined;
}

/** A cherry-pick or revert of several commits. Its list keeps only those that are left, the current one first. */
export async function readSequence(
  git: Tool,
  gitFolder: string,
): Promise<{ kind: 'cherry-pick' | 'revert'; left: number; committed: number } | undefined> {
  const [start, todo] = await Promise.all(['head', 'todo'].map((name) => readState(gitFolder, 'sequencer', name)));
  if (!start || !todo) return undefined;
  const committed = Number(await git.text(['rev-list', '--count', '--first-parent', `${start}..HEAD`, '--']));
  return { kind: todo.startsWith('revert') ? 'revert' : 'cherry-pick', left: commitCommands(todo).length, committed };
}
