import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Labels, Side } from '../../markers/conflict';
import { ifPresent } from '../disk';

/** One version of a file: its name in a changeset. */
export interface FileRevision {
  name: string;
  node: string;
}

export interface FileRecord {
  name: string;
  unresolved: boolean;
  base?: FileRevision;
  /** Mercurial keeps a copy of ours, which may hold uncommitted changes. */
  ours?: FileRevision & { copy: string };
  theirs?: FileRevision;
  isLink?: boolean;
  /** A file that met a folder of its name: the side it came from, and the name it was moved to. */
  displaced?: { side: Side; name: string };
}

export interface MergeState {
  nodes: Record<Side, string>;
  labels: Labels;
  files: FileRecord[];
}

const RECORD_HEADER_BYTES = 5;

/** Reads `.hg/merge/state2`, whose records are a letter, a length and fields split by NULs (mercurial/mergestate.py). */
export async function readMergeState(hgFolder: string): Promise<MergeState | undefined> {
  const folder = join(hgFolder, 'merge');
  const bytes = await ifPresent(readFile(join(folder, 'state2')));
  if (!bytes) return undefined;
  const records = readRecords(bytes);
  const fieldsOf = (types: string): string[][] =>
    records.flatMap(([type, fields]) => (types.includes(type) ? [fields] : []));
  const [ours, theirs] = ['L', 'O'].map((type) => fieldsOf(type).at(0)?.[0]);
  if (!ours || !theirs) throw damaged();

  const baseNodes = new Map(
    fieldsOf('f').map(([name, ...extras]) => [
      name,
      extras.find((_, index) => extras[index - 1] === 'ancestorlinknode'),
    ]),
  );
  const merged = fieldsOf('FC').map((fields): FileRecord => {
    const [name, status, key, ourName, baseName, baseFileNode, theirName, theirFileNode, flags] = fields;
    const baseNode = baseNodes.get(name);
    return {
      name,
      unresolved: status === 'u',
      base: exists(baseFileNode) && baseNode ? { name: baseName, node: baseNode } : undefined,
      ours: exists(key) ? { name: ourName, node: ours, copy: join(folder, key) } : undefined,
      theirs: exists(theirFileNode) ? { name: theirName, node: theirs } : undefined,
      isLink: flags === 'l',
    };
  });
  const displaced = fieldsOf('P').map(([name, status, moved, origin]): FileRecord => ({
    name,
    unresolved: status === 'pu',
    displaced: { side: origin === 'l' ? 'ours' : 'theirs', name: moved },
  }));
  const [labels = []] = fieldsOf('l');
  return { nodes: { ours, theirs }, labels: { ours: labels[0], theirs: labels[1] }, files: [...merged, ...displaced] };
}

function readRecords(bytes: Buffer): [type: string, fields: string[]][] {
  const records: [string, string[]][] = [];
  for (let offset = 0; offset < bytes.length;) {
    const start = offset + RECORD_HEADER_BYTES;
    const end = start > bytes.length ? Infinity : start + bytes.readUInt32BE(offset + 1);
    if (end > bytes.length) throw damaged();
    const type = String.fromCharCode(bytes[offset]);
    const data = bytes.toString('utf8', start, end);
    // A `t` record wraps one that old versions must not see.
    records.push(type === 't' ? [data[0], data.slice(1).split('\0')] : [type, data.split('\0')]);
    offset = end;
  }
  return records;
}

function exists(hash: string): boolean {
  return /[^0]/.test(hash);
}

function damaged(): Error {
  return new Error("Mercurial's record of the merge, .hg/merge/state2, is damaged.");
}
