import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { withListFile } from '../disk';
import {
  logHeading,
  MAX_COMMITS,
  MAX_PATCHES,
  type Patch,
  readChange,
  readCommits,
  readPatches,
  traceLines,
} from '../log';
import type { Commit } from '../repository';
import type { Tool } from '../tool';
import type { FileRecord, MergeState, FileRevision } from './mergeState';

/** An unshelve merges hidden changesets. */
const LOG = [
  'log',
  '--hidden',
  `--template=${logHeading('{node}', '{author|person}', '{date|hgdate}', '{desc|firstline}', "{p1node}{ifeq(p2rev, '-1', '', ' {p2node}')}")}\n`,
];
/** Git's format with hashes and no context. HGPLAIN leaves the `[diff]` settings in force. */
export const DIFF_SETTINGS = [
  '--git',
  '--config=diff.nobinary=1',
  '--config=experimental.extendedheader.index=full',
  ...['unified', 'merge', 'noprefix', 'ignorews', 'ignorewsamount', 'ignorewseol', 'ignoreblanklines'].map(
    (setting) => `--config=diff.${setting}=0`,
  ),
];
/** Each takes a subprocess. */
const MAX_FOLLOWED_MERGES = 5;

/** Names one file, whatever characters it has. */
export function exactly(name: string): string {
  return `path:${name}`;
}

export async function commitsIn(hg: Tool, revset: string): Promise<Commit[]> {
  return readCommits(await hg.text([...LOG, `--rev=${revset}`]));
}

export async function contentOf(hg: Tool, version: FileRevision | undefined): Promise<Buffer> {
  if (!version) return Buffer.alloc(0);
  return hg.run(['cat', '--hidden', `--rev=${version.node}`, exactly(version.name)]);
}

/** Those of the versions that cannot be merged as text, in one subprocess for each changeset. */
export async function binaryVersions(hg: Tool, versions: FileRevision[]): Promise<Set<FileRevision>> {
  const nodes = [...new Set(versions.map(({ node }) => node))];
  const found = nodes.map(async (node) => {
    const asked = versions.filter((version) => version.node === node);
    const output = await withListFile(asked.map(({ name }) => exactly(name)).join('\0'), (list) =>
      hg.text(
        [
          'files',
          '--hidden',
          `--rev=${node}`,
          '--template={path}\\0',
          '--include=set:binary() or symlink()',
          `listfile0:${list}`,
        ],
        { emptyCode: 1 },
      ),
    );
    const names = new Set(output.split('\0'));
    return asked.filter(({ name }) => names.has(name));
  });
  return new Set((await Promise.all(found)).flat());
}

export async function commitsOf(
  hg: Tool,
  file: FileRecord,
  side: Side,
  lines: LineRange,
  { nodes }: MergeState,
): Promise<Commit[]> {
  const tip = nodes[side];
  const base = file.base?.node ?? nodes[side === 'ours' ? 'theirs' : 'ours'];
  // In an update, ours is uncommitted changes to the base.
  if (tip === base) return [];
  const since = `only(${tip}, ${base})`;
  // In a backout theirs is the base's parent, so what changed its lines is the base.
  const backedOut = side === 'theirs' && file.base ? `(${base} and children(${tip}))` : 'none()';
  const version = file[side];
  const pattern = exactly(version?.name ?? file.name);

  if (version && lines.start < lines.end) {
    const followed = `followlines(${quote(pattern)}, ${lines.start + 1}:${lines.end}, startrev=${tip})`;
    const touching = `limit(reverse(sort(${since} and not merge() and ${followed})), ${MAX_COMMITS})`;
    return commitsIn(hg, `${touching} + ${backedOut}`);
  }
  // `followlines` takes no empty range.
  const line = `reverse(sort(${since}))`;
  const [patches, reverted] = await Promise.all([
    hg.text([...LOG, ...DIFF_SETTINGS, '--patch', '--removed', `--limit=${MAX_PATCHES}`, `--rev=${line}`, pattern]),
    commitsIn(hg, backedOut),
  ]);
  return [...traceLines(await withSecondParents(hg, readPatches(patches), pattern), lines), ...reverted];
}

/** `hg log` compares a merge with its first parent only. */
async function withSecondParents(hg: Tool, patches: Patch[], pattern: string): Promise<Patch[]> {
  const merges = patches.filter(({ isMerge }) => isMerge).slice(0, MAX_FOLLOWED_MERGES);
  const pairs = patches.map(async (patch) => {
    if (!merges.includes(patch)) return patch;
    const { id } = patch.commit;
    const diff = await hg.text(['diff', '--hidden', ...DIFF_SETTINGS, `--rev=${id}^2`, `--rev=${id}`, pattern]);
    return [patch, { ...patch, ...readChange(diff) }];
  });
  return (await Promise.all(pairs)).flat();
}

/** A string in a revset. */
export function quote(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}
