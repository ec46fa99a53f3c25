import type { Launch } from '../launch';
import type { FinishedRebase, MergedFile, PastMerge, PastMerges, ReadMerge } from '../merges';
import { Paths } from '../paths';
import { Tool } from '../tool';
import type { Checkout } from './checkout';
import { lastRebase } from './finishedRebase';
import { whyTooOld } from './mergeAgain';
import { filesOfMerges } from './mergedFiles';
import { lookUp } from './objects';

/** Bounds the blobs in memory, and the length of a command line. */
const MERGES_AT_ONCE = 200;

/** The history of the bare repository that holds a folder, if one does. */
export async function openBare(folder: string, launch: Launch): Promise<PastMerges | undefined> {
  const asking = new Tool('git', folder, { launch }).text(['rev-parse', '--is-bare-repository', '--absolute-git-dir']);
  const gitFolder = /^true\n([^]+)\n$/.exec(await asking.catch(() => ''))?.[1];
  if (!gitFolder) return undefined;
  const paths = await Paths.enteredAt(folder, gitFolder);
  return new GitPastMerges({ git: new Tool('git', gitFolder, { launch }), paths, gitFolder });
}

export class GitPastMerges implements PastMerges {
  readonly root: string;
  private readonly git: Tool;

  constructor(private readonly checkout: Checkout) {
    this.root = checkout.paths.root;
    this.git = checkout.git;
  }

  async find(revisions: string): Promise<PastMerge[]> {
    await this.requireUsable();
    const [, from, dots, to] = /^(.*?)(\.\.\.?)(.*)$/.exec(revisions) ?? [];
    const commits = dots
      ? ['--merges', (await this.commitsNamed([from || 'HEAD', to || 'HEAD'])).join(dots)]
      : ['--no-walk', ...(await this.commitsNamed([revisions]))];
    const list = await this.git.text(['rev-list', '--format=%x00%H %P%x00%s', '--encoding=UTF-8', ...commits, '--']);
    return Array.from(list.matchAll(/\0([\w ]+)\0(.*)/g), ([, ids, subject]) => {
      const [result, ours, theirs, third] = ids.split(' ');
      if (!theirs)
        throw new Error(`${revisions} is not a merge. For a squash, name its sides with --ours and --theirs.`);
      return { result, ours, theirs, subject, obstacle: third && 'It is an octopus merge, which git cannot repeat.' };
    });
  }

  async between(given: PastMerge): Promise<PastMerge> {
    await this.requireUsable();
    const named = [given.result, given.ours, given.theirs, given.base ?? []].flat();
    const [result, ours, theirs, base] = await this.commitsNamed(named);
    return { result, ours, theirs, base };
  }

  async lastRebase(): Promise<FinishedRebase> {
    await this.requireUsable();
    return lastRebase(this.checkout);
  }

  async filesOf(merge: PastMerge): Promise<MergedFile[]> {
    return (await filesOfMerges(this.checkout, [merge]))[0];
  }

  async *filesOfEach(merges: PastMerge[]): AsyncGenerator<ReadMerge> {
    for (const merge of merges) if (merge.obstacle) yield [merge, new Error(merge.obstacle)];
    const waiting = merges.filter(({ obstacle }) => !obstacle);
    const readNext = (): Promise<ReadMerge[]> => this.readTogether(waiting.splice(0, MERGES_AT_ONCE));
    // Git works on the next group while the caller works on this one.
    for (let group = await readNext(); group.length > 0;) {
      const next = readNext();
      yield* group;
      group = await next;
    }
  }

  /** One merge that git fails on ends the run for all, so a group that fails is halved until that one is alone. */
  private async readTogether(merges: PastMerge[]): Promise<ReadMerge[]> {
    if (merges.length === 0) return [];
    const files = await filesOfMerges(this.checkout, merges).catch((error: Error) => error);
    if (!(files instanceof Error)) return merges.map((merge, index) => [merge, files[index]]);
    if (merges.length === 1) return [[merges[0], files]];
    const half = merges.length >> 1;
    return [...(await this.readTogether(merges.slice(0, half))), ...(await this.readTogether(merges.slice(half)))];
  }

  private async commitsNamed(revisions: string[]): Promise<string[]> {
    const commits = await lookUp(
      this.git,
      revisions.map((revision) => `${revision}^{commit}`),
    );
    return commits.map((commit, index) => {
      if (!commit) throw new Error(`There is no commit ${revisions[index]}.`);
      return commit.id;
    });
  }

  /** A shallow clone shows a merge at its edge as a commit without parents, and hides the common ancestors. */
  private async requireUsable(): Promise<void> {
    const [tooOld, shallow] = await Promise.all([
      whyTooOld(this.git),
      this.git.text(['rev-parse', '--is-shallow-repository']),
    ]);
    if (tooOld) throw new Error(tooOld);
    if (shallow.trim() === 'true') {
      throw new Error('This is a shallow clone, and a review needs the whole history: run git fetch --unshallow.');
    }
  }
}
