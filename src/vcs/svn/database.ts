import { type FileHandle, open } from 'node:fs/promises';
import { ifPresent } from '../disk';

export const DATABASE = '.svn/wc.db';

// The layout is that of https://www.sqlite.org/fileformat2.html.
const FILE_HEADER_BYTES = 100;
const INTERIOR_PAGE = 5;
const LEAF_PAGE = 13;
const NULL = 0;
/** In the table of tables. */
const NAME_COLUMN = 1;
const ROOT_PAGE_COLUMN = 3;
/** ACTUAL_NODE.conflict_data, which holds every kind of conflict since Subversion 1.8. */
const CONFLICT_COLUMN = 11;

interface Value {
  type: number;
  /** Right only for the first few dozen bytes of a row: the rest may be on other pages. */
  bytes: Buffer;
}

/**
 * Whether `.svn/wc.db` records a conflict. True if it is there but cannot be read.
 * The rows are walked because a search of the bytes would also find deleted ones.
 */
export async function hasConflictRows(path: string): Promise<boolean> {
  let file: FileHandle | undefined;
  try {
    file = await ifPresent(open(path));
    if (!file) return false;
    for await (const table of rows(file, 1)) {
      if (table[NAME_COLUMN].bytes.toString() !== 'ACTUAL_NODE') continue;
      const root = table[ROOT_PAGE_COLUMN].bytes;
      for await (const row of rows(file, root.readUIntBE(0, root.length))) {
        if (row[CONFLICT_COLUMN].type !== NULL) return true;
      }
      return false;
    }
    return true;
  } catch {
    return true;
  } finally {
    await file?.close();
  }
}

async function* rows(file: FileHandle, root: number): AsyncGenerator<Value[]> {
  const read = async (position: number, size: number): Promise<Buffer> =>
    (await file.read(Buffer.alloc(size), 0, size, position)).buffer;
  const storedSize = (await read(16, 2)).readUInt16BE();
  const pageSize = storedSize === 1 ? 65536 : storedSize;

  // A set grows while it is walked, and visits no page twice even if a write under way has left a loop.
  const pages = new Set([root]);
  for (const number of pages) {
    const page = await read((number - 1) * pageSize, pageSize);
    const header = number === 1 ? FILE_HEADER_BYTES : 0;
    const leaf = page[header] === LEAF_PAGE;
    if (!leaf && page[header] !== INTERIOR_PAGE) throw new Error('Not a page of a table');
    for (let index = 0; index < page.readUInt16BE(header + 3); index++) {
      const cell = page.readUInt16BE(header + (leaf ? 8 : 12) + 2 * index);
      if (leaf) yield readRow(page, cell);
      else pages.add(page.readUInt32BE(cell));
    }
    if (!leaf) pages.add(page.readUInt32BE(header + 8));
  }
}

function readRow(page: Buffer, offset: number): Value[] {
  const varint = (): number => {
    for (let value = 0; ;) {
      const byte = page.readUInt8(offset++);
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
  };
  varint(); // the row's size
  varint(); // its id
  const headerEnd = offset + varint();
  const values: Value[] = [];
  for (let start = headerEnd; offset < headerEnd;) {
    const type = varint();
    const size = type >= 12 ? Math.floor((type - 12) / 2) : ([0, 1, 2, 3, 4, 6, 8, 8].at(type) ?? 0);
    values.push({ type, bytes: page.subarray(start, (start += size)) });
  }
  return values;
}
