import type { Side } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { MAX_PATCHES, readHunks, traceLines } from '../log';
import type { Commit } from '../repository';
import type { Tool } from '../tool';
import { type ConflictedNode, isLocal } from './conflicts';
import { type Element, elements, textOf } from './xml';

export async function commitsOf(svn: Tool, node: ConflictedNode, side: Side, lines: LineRange): Promise<Commit[]> {
  // In an update, ours is not committed.
  if (side === 'ours' && !node.merging) return [];
  const since = node.left?.revision ?? 0;
  const tip = side === 'theirs' ? node.right : node.checkedOut;
  if (!tip || tip.revision <= since || node.action !== undefined) return [];

  if (!isLocal(tip.url)) {
    // The working copy knows only the last commit to the file it has checked out, and not its message.
    const last = side === 'ours' || !node.merging ? node.lastCommit : undefined;
    return last && Number(last.attributes.revision) > since ? [readCommit(last)] : [];
  }
  const log = [
    'log',
    `--revision=${tip.revision}:${since + 1}`,
    `--limit=${MAX_PATCHES}`,
    `${tip.url}@${tip.revision}`,
  ];
  const [entries, patches] = await Promise.all([
    svn.text([...log, '--xml']),
    svn.text([...log, '--quiet', '--diff', '--internal-diff', '--extensions=-U0']),
  ]);
  const patchOf = new Map(patches.split(/\n(?=r\d+ \| )/).map((patch) => [patch.split(' ', 1)[0], patch]));
  const changes = elements(entries, 'logentry')
    .map(readCommit)
    .map((commit) => ({ commit, hunks: readHunks(patchOf.get(commit.id) ?? '') }));
  return traceLines(changes, lines);
}

export function readCommit({ attributes, content }: Element): Commit {
  return {
    id: `r${attributes.revision}`,
    author: textOf(content, 'author') ?? '',
    date: new Date(textOf(content, 'date') ?? 0),
    subject: (textOf(content, 'msg') ?? '').split('\n', 1)[0],
  };
}
