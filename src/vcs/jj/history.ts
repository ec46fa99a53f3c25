import type { Tool } from '../tool';
import type { Revision } from './commands';
import { type FileConflict, readConflicts } from './store';

/**
 * A revision, such as the working copy, and its earlier states since it last got other parents. A snapshot rewrites the versions
 * of a partly resolved file and drops those of a resolved one, so only an earlier state has what was merged.
 */
export class ConflictHistory {
  readonly current: Revision;
  /** Newest first. */
  private readonly states: Revision[];
  private readonly read = new Map<Revision, Promise<FileConflict[]>>();

  constructor(
    private readonly git: Tool,
    evolution: Revision[],
  ) {
    [this.current] = evolution;
    const { change_id, parents } = this.current.commit;
    // A squash adds the past of another change.
    const own = evolution.filter(({ commit }) => commit.change_id === change_id);
    const rebased = own.findIndex(({ commit }) => commit.parents.join() !== parents.join());
    this.states = rebased < 0 ? own : own.slice(0, rebased);
  }

  conflictsIn(state: Revision): Promise<FileConflict[]> {
    const conflicts = this.read.get(state) ?? readConflicts(this.git, state.commit.commit_id, state.conflicted);
    this.read.set(state, conflicts);
    conflicts.catch(() => this.read.delete(state));
    return conflicts;
  }

  /** The files that are in conflict, or were. */
  get names(): string[] {
    return [...new Set(this.states.flatMap(({ conflicted }) => conflicted))];
  }

  /** The conflicts that are left, or else those that were resolved last. */
  async latestConflicts(): Promise<FileConflict[]> {
    const state = this.states.find(({ conflicted }) => conflicted.length > 0);
    return state ? this.conflictsIn(state) : [];
  }

  /** A file's conflict as it first appeared, and the commit that holds it. */
  async original(name: string): Promise<(FileConflict & { commit: string }) | undefined> {
    const states = this.states.filter(({ conflicted }) => conflicted.includes(name));
    if (states.length === 0) return undefined;
    const [latest, first] = await Promise.all(
      [states[0], states[states.length - 1]].map(async (state) => ({
        ...(await this.conflictsIn(state))[state.conflicted.indexOf(name)],
        commit: state.commit.commit_id,
      })),
    );
    // Other labels mean that a later step, such as a squash, made a new conflict in the same file.
    return labelsOf(first) === labelsOf(latest) ? first : latest;
  }
}

export function labelsOf({ sides, bases }: FileConflict): string {
  return [...sides, ...bases].map(({ label }) => label).join('\n');
}
