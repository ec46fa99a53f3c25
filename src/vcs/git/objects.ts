import { MAX_OUTPUT_BYTES } from '../launch';
import { MAX_TEXT_BYTES } from '../repository';
import type { Tool } from '../tool';

/** Git calls a blob binary if it has a NUL this early. */
const SNIFFED_BYTES = 8000;
const MAX_HEADER_BYTES = 100;

interface GitObject {
  id: string;
  type: string;
  size: number;
}

export function shortId(id: string): string {
  return id.slice(0, 7);
}

/** Looks up revisions, or `revision:name`s, in one subprocess. */
export async function lookUp(git: Tool, names: string[]): Promise<(GitObject | undefined)[]> {
  if (names.length === 0) return [];
  // The request is read by lines, so a name with a line end counts as missing.
  const input = names.map((name) => (name.includes('\n') ? '\n' : `${name}\n`)).join('');
  const lines = (await git.text(['cat-file', '--batch-check'], { input })).split('\n');
  return names.map((_, index) => {
    const match = /^([0-9a-f]+) (\w+) (\d+)$/.exec(lines[index]);
    return match ? { id: match[1], type: match[2], size: Number(match[3]) } : undefined;
  });
}

/** A blob as a checkout would write it under this name. No blob gives no bytes. */
export async function workingForm(git: Tool, name: string, id: string | undefined): Promise<Buffer> {
  if (id === undefined) return Buffer.alloc(0);
  // Git LFS would download the file.
  return git.run(['cat-file', '--filters', `--path=${name}`, id], { env: { GIT_LFS_SKIP_SMUDGE: '1' } });
}

/** Those of the blobs that cannot be merged as text. */
export async function binaryBlobs(git: Tool, ids: string[]): Promise<Set<string>> {
  const binary = new Set<string>();
  const batches: GitObject[][] = [];
  let room = 0;
  for (const blob of await lookUp(git, [...new Set(ids)])) {
    if (!blob) continue;
    if (blob.size > MAX_TEXT_BYTES) {
      binary.add(blob.id);
      continue;
    }
    if (blob.size + MAX_HEADER_BYTES > room) {
      batches.push([]);
      room = MAX_OUTPUT_BYTES;
    }
    batches[batches.length - 1].push(blob);
    room -= blob.size + MAX_HEADER_BYTES;
  }
  for (const batch of batches) {
    const output = await git.run(['cat-file', '--batch'], { input: batch.map(({ id }) => `${id}\n`).join('') });
    let offset = 0;
    for (const { id, size } of batch) {
      const start = output.indexOf('\n', offset) + 1;
      if (output.subarray(start, start + Math.min(size, SNIFFED_BYTES)).includes(0)) binary.add(id);
      offset = start + size + 1;
    }
  }
  return binary;
}

/** One attribute's value for each name: `set`, `unset`, `unspecified` or its text. */
export async function attributeOf(git: Tool, attribute: string, names: string[]): Promise<string[]> {
  if (names.length === 0) return [];
  const input = names.map((name) => `${name}\0`).join('');
  const fields = (await git.text(['check-attr', '-z', '--stdin', attribute], { input })).split('\0');
  return names.map((_, index) => fields[3 * index + 2]);
}
