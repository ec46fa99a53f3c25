import type { Conflict } from '../../markers/conflict';
import { mayHoldMarkers, parse } from '../../markers/parse';
import { objectIn, parseJson, stringIn, type Json, type JsonObject } from '../json';

export interface Cell {
  json: JsonObject;
  type: string;
  source: string;
  /** Absent unless it tells this cell from the others, in every version. */
  id?: string;
}

export interface Notebook {
  json: JsonObject;
  cells: Cell[];
  /** The ids count the cells from 0, as nbstripout leaves them. Such ids move on whenever a cell is inserted. */
  numbered: boolean;
}

function readCell(item: Json, index: number): Cell {
  const json = objectIn(item);
  const type = stringIn(json.get('cell_type'));
  const lines = [json.get('source')].flat().map(stringIn);
  if (type === undefined) throw new SyntaxError(`Cell ${index + 1} has no cell_type`);
  if (lines.includes(undefined)) throw new SyntaxError(`The source of cell ${index + 1} is not text`);
  // Colab keeps its ids in the metadata.
  const id = stringIn(json.get('id') ?? objectIn(json.get('metadata')).get('id'));
  return { json, type, source: lines.join(''), id };
}

/** Throws a `SyntaxError` that says why the text is not a notebook. */
export function readNotebook(text: string): Notebook {
  const json = objectIn(parseJson(text));
  const items = json.get('cells');
  if (json.get('nbformat') !== '4') throw new SyntaxError('Its nbformat is not 4');
  if (!Array.isArray(items)) throw new SyntaxError('It has no list of cells');
  const cells = items.map(readCell);
  const numbered = cells.length > 0 && cells.every(({ id }, index) => id === `${index}`);
  const seen = new Set<string | undefined>();
  for (const cell of cells) {
    if (numbered || seen.has(cell.id)) delete cell.id;
    seen.add(cell.id);
  }
  return { json, cells, numbered };
}

/** Undefined if the text is not a notebook, as when a merge by lines has left its markers in the JSON. */
export function cellsIn(text: string): Cell[] | undefined {
  try {
    return readNotebook(text).cells;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

const markedCells = (text: string): Cell[] => (mayHoldMarkers(text) && cellsIn(text)) || [];

/** A marker that is a whole cell or output: nbdime colours it, and nbdev quotes it. */
const WHOLE_MARKER =
  /^(?:<span style="color:red">(?:<b>|\*\*)|`)?(<{7} .+?|={7}|>{7} .+?)(?:(?:<\/b>|\*\*)<\/span>|`)?$/;

/**
 * The conflicts that a merge driver for notebooks has marked around whole cells or outputs. They hold only their
 * markers: such a file has to be merged again, by cell.
 */
export function conflictsAroundCells(text: string): Conflict[] {
  // This runs at every count of an open notebook's conflicts, and reading a large one is slow.
  if (!/(?:<b>|\*\*|`|"text":\s*\[?\s*")<{7} /.test(text)) return [];
  const outputsOf = ({ json }: Cell): string[] =>
    [json.get('outputs') ?? []].flat().map((output) => [objectIn(output).get('text')].flat().map(stringIn).join(''));
  const markers = markedCells(text)
    .flatMap((cell) => [cell.source, ...outputsOf(cell)])
    .flatMap((content) => WHOLE_MARKER.exec(content.trim())?.[1] ?? []);
  return parse(markers.map((marker) => `${marker}\n`).join(''));
}

/** The conflicts inside and around a notebook's cells. Their lines count from the top of each cell. */
export function conflictsInCells(text: string): Conflict[] {
  return [...markedCells(text).flatMap(({ source }) => parse(source)), ...conflictsAroundCells(text)];
}
