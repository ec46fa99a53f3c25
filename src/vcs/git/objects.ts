import { randomUUID } from 'node:crypto';
import { MAX_OUTPUT_BYTES } from '../launch';
import { MAX_TEXT_BYTES } from '../repository';
import type { Tool } from '../tool';
import { MAX_POINTER_BYTES, NO_DOWNLOAD, type Pointer, readPointer } from './lfs';

/** Git calls a blob binary if it has a NUL this early. */
const SNIFFED_BYTES = 8000;
const MAX_HEADER_BYTES = 100;
/** How many times larger a checkout can make a blob, as when it writes UTF-32. */
const MAX_GROWTH = 4;

interface GitObject {
  id: string;
  type: string;
  size: number;
}

export function shortId(id: string): string {
  return id.slice(0, 7);
}

/** The input of a command that was given `-z`. */
export function nulList(entries: string[]): string {
  return entries.map((entry) => `${entry}\0`).join('');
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

/** A blob as a checkout would write it under this name, except that an LFS pointer stays one. No blob gives no bytes. */
export async function workingForm(git: Tool, name: string, id: string | undefined): Promise<Buffer> {
  if (id === undefined) return Buffer.alloc(0);
  return git.run(['cat-file', '--filters', `--path=${name}`, id], { env: NO_DOWNLOAD });
}

/** The same for many blobs, in as few subprocesses as fit. */
export async function workingForms(git: Tool, files: { name: string; id?: string }[]): Promise<Buffer[]> {
  const ids = files.map(({ id }) => id ?? '');
  const forms: Buffer[] = files.map(() => Buffer.alloc(0));
  const blobs = (await lookUp(git, ids)).flatMap((blob, index) => (blob ? { ...blob, index } : []));
  // The size that git prints is the one before filtering, so only a boundary tells where a file ends.
  const boundary = randomUUID();
  for (const batch of inOutputBatches(blobs, MAX_OUTPUT_BYTES / MAX_GROWTH)) {
    const input = batch.map(({ id, index }) => `${id} ${files[index].name.replaceAll('\n', '?')}\n`).join('');
    const output = await git.run(['cat-file', '--filters', `--batch=${boundary}`], { input, env: NO_DOWNLOAD });
    let offset = 0;
    for (const { index } of batch) {
      const start = offset + `${boundary}\n`.length;
      offset = output.indexOf(boundary, start);
      forms[index] = output.subarray(start, (offset < 0 ? output.length : offset) - '\n'.length);
    }
  }
  return forms;
}

/** Each blob's stored bytes, read in as few subprocesses as fit. One above the limit comes without bytes. */
export async function* readBlobs(
  git: Tool,
  ids: string[],
  maxBytes = MAX_TEXT_BYTES,
): AsyncGenerator<[id: string, bytes?: Buffer]> {
  const blobs = (await lookUp(git, [...new Set(ids)])).flatMap((object) => (object?.type === 'blob' ? object : []));
  for (const { id, size } of blobs) if (size > maxBytes) yield [id];
  const readable = blobs.filter(({ size }) => size <= maxBytes);
  for (const batch of inOutputBatches(readable, MAX_OUTPUT_BYTES)) {
    const output = await git.run(['cat-file', '--batch'], { input: batch.map(({ id }) => `${id}\n`).join('') });
    let offset = 0;
    for (const { id, size } of batch) {
      const start = output.indexOf('\n', offset) + 1;
      yield [id, output.subarray(start, start + size)];
      offset = start + size + 1;
    }
  }
}

function inOutputBatches<Blob extends GitObject>(blobs: Blob[], maxBytes: number): Blob[][] {
  const batches: Blob[][] = [];
  let room = 0;
  for (const blob of blobs) {
    if (blob.size + MAX_HEADER_BYTES > room) {
      batches.push([]);
      room = maxBytes;
    }
    batches[batches.length - 1].push(blob);
    room -= blob.size + MAX_HEADER_BYTES;
  }
  return batches;
}

/** Whether a blob can be merged by lines. */
export function isText(bytes: Buffer | undefined): bytes is Buffer {
  return !!bytes && !bytes.subarray(0, SNIFFED_BYTES).includes(0) && !readPointer(bytes);
}

/** Those of the blobs that cannot be merged by lines. */
export async function binaryBlobs(git: Tool, ids: string[]): Promise<Set<string>> {
  const binary = new Set<string>();
  for await (const [id, bytes] of readBlobs(git, ids)) if (!isText(bytes)) binary.add(id);
  return binary;
}

/** Those of the blobs that are LFS pointers. */
export async function pointersAmong(git: Tool, ids: string[]): Promise<Map<string, Pointer>> {
  const pointers = new Map<string, Pointer>();
  for await (const [id, bytes] of readBlobs(git, ids, MAX_POINTER_BYTES)) {
    const pointer = bytes && readPointer(bytes);
    if (pointer) pointers.set(id, pointer);
  }
  return pointers;
}

/** For each name, the value of each attribute: `set`, `unset`, `unspecified` or its text. */
export async function attributesOf(git: Tool, attributes: string[], names: string[]): Promise<string[][]> {
  if (names.length === 0) return [];
  const fields = (await git.text(['check-attr', '-z', '--stdin', ...attributes], { input: nulList(names) })).split(
    '\0',
  );
  return names.map((_, row) => attributes.map((_, column) => fields[3 * (row * attributes.length + column) + 2]));
}

/** The files that a tree or a commit has in a folder, at any depth. */
export async function treeEntries(
  git: Tool,
  tree: string,
  folder: string,
): Promise<Record<'mode' | 'id' | 'name', string>[]> {
  const listing = await git.text(['ls-tree', '-r', '-z', tree, '--', folder]);
  return Array.from(listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g), ([, mode, id, name]) => ({ mode, id, name }));
}

export async function renamesBetween(git: Tool, from: string, to: string): Promise<[from: string, to: string][]> {
  const output = await git.text(['diff-tree', '-r', '-z', '-M', '--name-status', '--diff-filter=R', from, to, '--']);
  return Array.from(output.matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g), ([, from, to]) => [from, to]);
}
