import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { ifPresent } from '../disk';
import type { Tool } from '../tool';

/** Git LFS stores this in place of a file. The content is kept elsewhere, under its SHA-256. */
export interface Pointer {
  oid: string;
  size: number;
}

/** The limit in Git LFS's specification. */
export const MAX_POINTER_BYTES = 1024;
const POINTER = /^version https:\/\/\S+\r?\n(?:ext-.*\r?\n)*oid sha256:([0-9a-f]{64})\r?\nsize (\d+)\s*$/;

/** Makes Git LFS leave a pointer as it is. Otherwise it would download content that is missing. */
export const NO_DOWNLOAD = { GIT_LFS_SKIP_SMUDGE: '1' };

export function readPointer(bytes: Buffer): Pointer | undefined {
  const match = bytes.length > MAX_POINTER_BYTES ? null : POINTER.exec(bytes.toString('latin1'));
  return match ? { oid: match[1], size: Number(match[2]) } : undefined;
}

/** A pointer, or what merging or editing one leaves. */
export function hasPointerLines(bytes: Buffer): boolean {
  return /^(version https:\/\/git-lfs\.|oid sha256:[0-9a-f]{64}\s)/m.test(bytes.toString('latin1'));
}

/** The file that holds a pointer's content, if it has been downloaded. */
export async function localContent(git: Tool, commonFolder: string, pointer: Pointer): Promise<string | undefined> {
  const { oid, size } = pointer;
  const storage = (await git.text(['config', '--get', 'lfs.storage'], { emptyCode: 1 })).trim() || 'lfs';
  const path = join(resolve(commonFolder, storage), 'objects', oid.slice(0, 2), oid.slice(2, 4), oid);
  return (await ifPresent(stat(path)))?.size === size ? path : undefined;
}

export async function holdsContent(path: string, { oid }: Pointer): Promise<boolean> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex') === oid;
}
