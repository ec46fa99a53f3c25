import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ifPresent, readState } from '../disk';
import { commonFolderOf } from './checkout';

// The layout is that of gitformat-index(5).
const HEADER_BYTES = 12;
const STAT_BYTES = 40;
const EXTENDED = 0x4000;
const STAGE = 0x3000;

/** Whether the index holds a conflict's stages, which every kind of git conflict leaves. True if it cannot be read. */
export async function hasStages(gitFolder: string): Promise<boolean> {
  try {
    const bytes = await ifPresent(readFile(join(gitFolder, 'index')));
    if (!bytes) return false;
    const common = await commonFolderOf(gitFolder);
    const hashBytes = /objectformat\s*=\s*sha256/i.test((await readState(common, 'config')) ?? '') ? 32 : 20;
    const { staged, link } = readIndex(bytes, hashBytes);
    if (staged.length > 0) return true;

    // A split index keeps most entries in a shared file, and lists those that it has since deleted.
    if (!link?.subarray(0, hashBytes).some((byte) => byte !== 0)) return false;
    const shared = await readFile(join(gitFolder, `sharedindex.${link.toString('hex', 0, hashBytes)}`));
    const deleted = setBits(link.subarray(hashBytes));
    return readIndex(shared, hashBytes).staged.some((position) => !deleted.has(position));
  } catch {
    return true;
  }
}

/** The positions of the entries with a stage, and the extension that links a split index. */
function readIndex(bytes: Buffer, hashBytes: number): { staged: number[]; link?: Buffer } {
  const version = bytes.readUInt32BE(4);
  if (bytes.toString('latin1', 0, 4) !== 'DIRC' || version < 2 || version > 4) throw new Error('Unknown index format');
  const staged: number[] = [];
  let offset = HEADER_BYTES;
  for (let position = 0, count = bytes.readUInt32BE(8); position < count; position++) {
    const flags = bytes.readUInt16BE(offset + STAT_BYTES + hashBytes);
    if (flags & STAGE) staged.push(position);
    let name = offset + STAT_BYTES + hashBytes + (flags & EXTENDED ? 4 : 2);
    // Version 4 starts a name with a number of varying length, and does not pad entries to 8 bytes.
    if (version === 4) while (bytes[name++] & 0x80);
    const end = bytes.indexOf(0, name) + 1;
    if (end === 0) throw new Error('Truncated index');
    offset = version === 4 ? end : offset + Math.ceil((end - offset) / 8) * 8;
  }
  while (offset < bytes.length - hashBytes) {
    const end = offset + 8 + bytes.readUInt32BE(offset + 4);
    if (bytes.toString('latin1', offset, offset + 4) === 'link')
      return { staged, link: bytes.subarray(offset + 8, end) };
    offset = end;
  }
  return { staged };
}

/** Reads an EWAH bitmap: 64-bit words, each run of equal words followed by a number of literal ones. */
function setBits(bitmap: Buffer): Set<number> {
  const bits = new Set<number>();
  if (bitmap.length === 0) return bits;
  const end = 8 + 8 * bitmap.readUInt32BE(4);
  let position = 0;
  for (let offset = 8; offset < end; offset += 8) {
    const run = bitmap.readBigUInt64BE(offset);
    const runEnd = position + 64 * Number((run >> 1n) & 0xffffffffn);
    if (run & 1n) while (position < runEnd) bits.add(position++);
    position = runEnd;
    for (let literals = Number(run >> 33n); literals > 0; literals--) {
      const word = bitmap.readBigUInt64BE((offset += 8));
      for (let bit = 0n; bit < 64n; bit++, position++) if ((word >> bit) & 1n) bits.add(position);
    }
  }
  return bits;
}
