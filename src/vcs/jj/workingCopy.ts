// Reads the two records in `.jj/working_copy`. They are Protocol Buffers, laid out in jj's local_working_copy.proto.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

const FIELDS = {
  checkout: { operationId: 2 },
  treeState: { files: 2, treeIds: 5 },
  file: { name: 1, state: 2 },
  fileState: { conflict: 5 },
  conflict: { markerSize: 1 },
};

/** Every value of one field of a message. jj uses only two of the wire types: numbers and runs of bytes. */
function* valuesOf(message: Buffer, field: number): Generator<Buffer | number> {
  let offset = 0;
  const readNumber = (): number => {
    for (let value = 0, scale = 1; offset < message.length; scale *= 128) {
      const byte = message[offset++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw damaged();
  };
  while (offset < message.length) {
    const key = readNumber();
    const value = readNumber();
    const isBytes = key % 8 === 2;
    if (isBytes ? offset + value > message.length : key % 8 !== 0) throw damaged();
    if (key >> 3 === field) yield isBytes ? message.subarray(offset, offset + value) : value;
    if (isBytes) offset += value;
  }
}

function bytesOf(message: Buffer, field: number): Buffer {
  const [value] = valuesOf(message, field);
  return Buffer.isBuffer(value) ? value : Buffer.alloc(0);
}

function damaged(): Error {
  return new Error('A file in .jj/working_copy is damaged, or in a form that is not known.');
}

/** The operation in which jj last wrote or recorded the working files. */
export async function checkedOutOperation(folder: string): Promise<string> {
  const id = bytesOf(await readFile(join(folder, 'checkout')), FIELDS.checkout.operationId);
  if (id.length === 0) throw damaged();
  return id.toString('hex');
}

/** A revision with conflicts has a tree for each side and base, and any other has one. */
export async function hasConflicts(folder: string): Promise<boolean> {
  return [...valuesOf(await readFile(join(folder, 'tree_state')), FIELDS.treeState.treeIds)].length > 1;
}

/** The width of the markers that jj wrote into a file which is still in conflict. */
export async function writtenMarkerSize(folder: string, name: string): Promise<number | undefined> {
  const wanted = Buffer.from(name);
  for (const file of valuesOf(await readFile(join(folder, 'tree_state')), FIELDS.treeState.files)) {
    if (!Buffer.isBuffer(file) || !bytesOf(file, FIELDS.file.name).equals(wanted)) continue;
    const conflict = bytesOf(bytesOf(file, FIELDS.file.state), FIELDS.fileState.conflict);
    const [size] = valuesOf(conflict, FIELDS.conflict.markerSize);
    return typeof size === 'number' ? size : undefined;
  }
  return undefined;
}
