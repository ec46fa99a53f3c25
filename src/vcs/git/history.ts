import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { logHeading, MAX_COMMITS, MAX_PATCHES, readCommits, readPatches, traceLines } from '../log';
import type { Commit } from '../repository';
import type { Tool } from '../tool';
import { lookUp, renamesBetween } from './objects';
import type { Progress } from './operation';

/** Each of these overrides a setting that would change what is printed. */
const LOG = [
  'log',
  `--format=tformat:${logHeading('%H', '%aN', '%at', '%s', '%P')}`,
  '--encoding=UTF-8',
  '--no-color',
  '--no-show-signature',
  '--no-ext-diff',
  '--no-textconv',
  '--find-renames',
  '--no-follow',
];
const PATCHES = ['--topo-order', '-m', '--full-index', '--patch', '--text', '--unified=0', '--inter-hunk-context=0'];

export async function commitsIn(git: Tool, args: string[], names: string[] = []): Promise<Commit[]> {
  return readCommits(await git.text([...LOG, '--no-patch', ...args, '--', ...names]));
}

/** A file's name and blob in a commit, following a rename between it and one of the others. */
async function locate(
  git: Tool,
  name: string,
  commit: string,
  others: string[],
): Promise<{ name: string; id: string } | undefined> {
  const blobAt = async (name: string): Promise<{ name: string; id: string } | undefined> => {
    const [object] = await lookUp(git, [`${commit}:${name}`]);
    return object?.type === 'blob' ? { name, id: object.id } : undefined;
  };
  const same = await blobAt(name);
  if (same) return same;
  for (const other of others) {
    for (const [from, to] of await renamesBetween(git, commit, other)) if (to === name) return blobAt(from);
  }
  return undefined;
}

export async function commitsOf(
  git: Tool,
  name: string,
  side: Side,
  lines: LineRange,
  { incoming, operation }: Progress,
): Promise<Commit[]> {
  if (!incoming) return [];
  if (side === 'theirs' && incoming.applied !== 'merged') {
    // One commit is all that this side consists of, unless it is a merge that was picked. A stash only looks like one.
    const isPicked = incoming.applied === 'picked' && operation.kind !== 'stash';
    const isMerge = isPicked && (await lookUp(git, [`${incoming.id}^2`]))[0];
    return isMerge
      ? commitsTouching(git, name, lines, incoming.id, [`${incoming.id}^`])
      : commitsIn(git, ['-1', incoming.id]);
  }
  const [tip, other] = side === 'ours' ? ['HEAD', incoming.id] : [incoming.id, 'HEAD'];
  return commitsTouching(git, name, lines, tip, [other]);
}

/** The commits that lead to `tip` but to none of the `others`, and touched these lines of its file. Newest first. */
export async function commitsTouching(
  git: Tool,
  name: string,
  lines: LineRange,
  tip: string,
  others: string[],
): Promise<Commit[]> {
  const file = await locate(git, name, tip, others);
  const since = [tip, ...others.map((id) => `^${id}`)];
  if (file && lines.start < lines.end) {
    const range = `-L${lines.start + 1},${lines.end}:${file.name}`;
    return commitsIn(git, [`-${MAX_COMMITS}`, '--no-merges', range, ...since]);
  }
  // `-L` takes no empty range, and `--follow` loses its way among branches, so the file's other name is given too.
  const before = file && others.length > 0 ? await locate(git, file.name, others[0], [tip]) : undefined;
  const names = [name, file?.name ?? name, before?.name ?? name];
  const patches = await git.text([...LOG, ...PATCHES, `-${MAX_PATCHES}`, ...since, '--', ...names]);
  return traceLines(readPatches(patches), lines, file?.id ?? '');
}
