import { readState } from '../disk';
import type { Position } from '../repository';
import type { Tool } from '../tool';

const MAX_SQUASHED = 200;

/** What a rebase has in common with a cherry-pick or revert of several commits. */
interface Series {
  /** The commit to which aborting goes back. */
  start?: string;
  /** The commits that are still to be applied after this stop. */
  later: string[];
  /** The user asked to edit the message of the commit at this stop. */
  editsThis?: boolean;
  /** Git may open an editor after this stop. */
  editsLater?: boolean;
}

/** A rebase that has stopped. */
export interface Rebase extends Series {
  backend: 'merge' | 'apply';
  onto: string;
  /** The full name of the branch that is being rebased. */
  headName?: string;
  position?: Position;
  /** Stopped between commits, by `edit`, `break`, `exec` or a commit by hand. Any conflict is another command's. */
  paused: boolean;
  /** It stopped at a `merge` of the to-do list. */
  replaysMerge?: boolean;
  /** The commits from which the message at this stop may come. */
  messagesFrom?: string[];
  signsOff?: boolean;
}

export interface Sequence extends Series {
  kind: 'cherry-pick' | 'revert';
  position: Position;
  /** What `HEAD` was when git stopped. */
  stoppedAt?: string;
  /** Git could not begin to apply the commit, as when a file is in its way. `--continue` would leave it out. */
  isUnapplied: boolean;
}

/** A line of a to-do list that makes a commit. */
interface TodoItem {
  /** The first letter of pick, reword, edit, squash, fixup, merge or revert. */
  command: string;
  commit?: string;
  editsMessage: boolean;
}

function todoItems(list = ''): TodoItem[] {
  const lines = list.matchAll(/^\s*(pick|reword|edit|squash|fixup|merge|revert|[presfm])[ \t]+(-[cC][ \t]+)?(\S+)/gm);
  return Array.from(lines, ([, word, flag = '', name]) => ({
    command: word[0],
    commit: word[0] === 'm' && !flag ? undefined : name,
    editsMessage: /^(r|reword|s|squash)$/.test(word) || flag.startsWith('-c'),
  }));
}

const commitsOf = (items: TodoItem[]): string[] => items.flatMap(({ commit }) => commit ?? []);

export async function readRebase(gitFolder: string): Promise<Rebase | undefined> {
  const read = (backend: string, ...names: string[]): Promise<(string | undefined)[]> =>
    Promise.all(names.map((name) => readState(gitFolder, `rebase-${backend}`, name)));
  const [onto, headName, start] = await read('merge', 'onto', 'head-name', 'orig-head');
  if (!onto) {
    const [onto, headName, start] = await read('apply', 'onto', 'head-name', 'orig-head');
    if (!onto) return undefined;
    const position = await patchPosition(gitFolder);
    return { backend: 'apply', onto, headName, start, position, paused: false, later: [] };
  }
  const [doneList, todoList = '', signOff] = await read('merge', 'done', 'git-rebase-todo', 'signoff');
  const [done, todo] = [doneList, todoList].map(todoItems);
  // A pick that conflicts leaves its message, until it is committed.
  const paused = (await readState(gitFolder, 'MERGE_MSG')) === undefined;
  const first = done.findLastIndex(({ command }) => command !== 's' && command !== 'f');
  const squashed = done.slice(first + 1);
  return {
    backend: 'merge',
    onto,
    headName,
    start,
    position: done.length > 0 ? { number: done.length, total: done.length + todo.length } : undefined,
    paused,
    replaysMerge: todoItems(doneList?.split('\n').at(-1)).at(0)?.command === 'm',
    // If the commit to squash into was left out, an earlier one has taken its place.
    messagesFrom: squashed.length > 0 ? [onto, ...commitsOf(done)].slice(-MAX_SQUASHED) : commitsOf(done.slice(-1)),
    signsOff: signOff !== undefined,
    later: commitsOf(todo),
    // The commit that others are squashed into has had its own editor already.
    editsThis: (squashed.length > 0 ? squashed : done.slice(-1)).some(({ editsMessage }) => editsMessage),
    editsLater: todo.some(({ editsMessage }) => editsMessage) || /^\s*(exec|x)\s/m.test(todoList),
  };
}

/** In `git am`, and in a rebase that applies patches. */
export async function patchPosition(gitFolder: string): Promise<Position | undefined> {
  const read = async (name: string): Promise<number> => Number(await readState(gitFolder, 'rebase-apply', name));
  const [number, total] = await Promise.all([read('next'), read('last')]);
  return number <= total ? { number, total } : undefined;
}

/** A cherry-pick or revert of several commits. Its list keeps only those that are left, the current one first. */
export async function readSequence(git: Tool, gitFolder: string): Promise<Sequence | undefined> {
  const [start, list, stoppedAt, options = ''] = await Promise.all(
    ['head', 'todo', 'abort-safety', 'opts'].map((name) => readState(gitFolder, 'sequencer', name)),
  );
  if (!start || !list) return undefined;
  const kind = list.startsWith('revert') ? 'revert' : 'cherry-pick';
  const made = (await git.text(['rev-list', '--first-parent', `${start}..HEAD`, '--'])).split('\n').filter(Boolean);
  const later = commitsOf(todoItems(list)).slice(1);
  const edit = /^\s*edit = (\w+)/m.exec(options)?.[1];
  return {
    kind,
    start,
    stoppedAt,
    position: { number: made.length + 1, total: made.length + 1 + later.length },
    later,
    isUnapplied: stoppedAt === (made.at(0) ?? start) && (await readState(gitFolder, 'MERGE_MSG')) === undefined,
    editsThis: edit === 'true',
    editsLater: later.length > 0 && (edit ? edit === 'true' : kind === 'revert'),
  };
}
