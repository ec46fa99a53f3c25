import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { logHeading, MAX_COMMITS, MAX_PATCHES, readLog, traceLines } from '../log';
import type { Commit, StoredVersions } from '../repository';
import type { Tool } from '../tool';
import { lookUp, shortId, workingForm } from './objects';
import type { Progress } from './operation';

/** Each of these overrides a setting that would change what is printed. */
const LOG = [
  'log',
  `--format=tformat:${logHeading('%H', '%aN', '%at', '%s')}`,
  '--encoding=UTF-8',
  '--no-color',
  '--no-show-signature',
  '--no-ext-diff',
  '--no-textconv',
  '--find-renames',
];
const PATCHES = ['--first-parent', '-m', '--follow', '--patch', '--text', '--unified=0', '--inter-hunk-context=0'];

/** A file's name and blob in a commit, following a rename between it and one of the others. */
export async function locate(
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
    const renames = await git.text([
      'diff-tree',
      '-r',
      '-z',
      '-M',
      '--name-status',
      '--diff-filter=R',
      commit,
      other,
      '--',
    ]);
    for (const [, from, to] of renames.matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g)) if (to === name) return blobAt(from);
  }
  return undefined;
}

export async function ancestorsOf(
  git: Tool,
  name: string,
  { incoming }: Progress,
): Promise<StoredVersions['ancestors']> {
  if (incoming?.applied !== 'merged') return [];
  const sides = ['HEAD', incoming.id];
  const ancestors = (await git.text(['merge-base', '--all', ...sides], { emptyCode: 1 })).split('\n').filter(Boolean);
  if (ancestors.length < 2) return [];
  return Promise.all(
    ancestors.map(async (id) => ({
      name: shortId(id),
      bytes: await workingForm(git, name, (await locate(git, name, id, sides))?.id),
    })),
  );
}

export async function commitsOf(
  git: Tool,
  name: string,
  side: Side,
  lines: LineRange,
  { incoming }: Progress,
): Promise<Commit[]> {
  if (!incoming) return [];
  const log = async (...args: string[]): Promise<Commit[]> =>
    readLog(await git.text([...LOG, '--no-patch', ...args, '--'])).map(({ commit }) => commit);
  // One commit is all that this side consists of.
  if (side === 'theirs' && incoming.applied !== 'merged') return log('-1', incoming.id);

  const [tip, other] = side === 'ours' ? ['HEAD', incoming.id] : [incoming.id, 'HEAD'];
  const file = await locate(git, name, tip, [other]);
  const since = `${other}..${tip}`;
  if (file && lines.start < lines.end)
    return log(`-${MAX_COMMITS}`, `-L${lines.start + 1},${lines.end}:${file.name}`, since);
  // `-L` takes no empty range.
  const patches = await git.text([...LOG, ...PATCHES, `-${MAX_PATCHES}`, since, '--', file?.name ?? name]);
  return traceLines(readLog(patches), lines);
}
