import type { Versions } from '../../merge/analysis';
import type { MergeOptions } from '../../merge/options';
import { alignCells } from './alignCells';
import { layoutOf, objectIn, printJson, setKey, stringIn, type JsonObject, type JsonLayout } from '../json';
import { mergeCell } from './mergeCell';
import { changedOf, mergeObjects } from './mergeValues';
import { readNotebook, type Notebook } from './notebook';

type VersionName = 'base' | 'ours' | 'theirs';

export interface MergedNotebook {
  text: string;
  /** How many are marked inside the cells. */
  conflicts: number;
  /** The values other than sources that each side changed in its own way, and of which ours was kept. */
  clashes: { cell?: number; key: string }[];
}

export class InvalidNotebook extends Error {
  constructor(
    readonly version: VersionName,
    reason: string,
  ) {
    super(reason);
  }
}

/** From this minor version of the format every cell has an id, and before it none may. */
const FIRST_MINOR_WITH_IDS = 5;

function read(versions: Versions, name: VersionName): Notebook {
  try {
    return readNotebook(versions[name]);
  } catch (error) {
    throw error instanceof SyntaxError ? new InvalidNotebook(name, error.message) : error;
  }
}

function mergeLayouts(versions: Versions): JsonLayout {
  const [base, ours, theirs] = [versions.base || versions.ours, versions.ours, versions.theirs].map(layoutOf);
  const trait = <Key extends keyof JsonLayout>(key: Key): JsonLayout[Key] =>
    changedOf(base[key], ours[key], theirs[key]);
  const lineEnd = trait('lineEnd');
  const indent = lineEnd && trait('indent');
  return {
    bom: trait('bom'),
    lineEnd,
    indent,
    colon: trait('colon'),
    ending: trait('ending'),
    escapes: trait('escapes'),
  };
}

function makeIdsUnique(cells: JsonObject[]): void {
  const given = new Set(cells.map((cell) => stringIn(cell.get('id'))));
  const seen = new Set<string>();
  let made = 0;
  for (const cell of cells) {
    let id = stringIn(cell.get('id'));
    if (id === undefined || seen.has(id)) {
      do id = `merged-${++made}`;
      while (given.has(id));
      setKey(cell, 'id', JSON.stringify(id));
    }
    seen.add(id);
  }
}

/**
 * Merges three versions of a Jupyter notebook by cell, into a valid notebook whose only markers are inside cells. An
 * empty base means that both sides added the file. Throws `InvalidNotebook`.
 */
export function mergeNotebook(versions: Versions, labels?: MergeOptions['labels']): MergedNotebook {
  const base = versions.base === '' ? undefined : read(versions, 'base');
  const [ours, theirs] = [read(versions, 'ours'), read(versions, 'theirs')];
  const clashes: MergedNotebook['clashes'] = [];
  const json = mergeObjects([objectIn(base?.json), ours.json, theirs.json], (path) => {
    if (path[0] !== 'cells' && path[0] !== 'nbformat_minor') clashes.push({ key: path.join('.') });
  });

  const cells: JsonObject[] = [];
  let conflicts = 0;
  for (const row of alignCells(base?.cells ?? [], ours.cells, theirs.cells)) {
    const merged = mergeCell(row, labels, (path) => clashes.push({ cell: cells.length, key: path.join('.') }));
    if (merged) cells.push(merged.json);
    conflicts += merged?.conflicts ?? 0;
  }
  json.set('cells', cells);

  const minors = [json, ours.json, theirs.json].map((version) => Number(version.get('nbformat_minor')));
  if (minors[0] >= FIRST_MINOR_WITH_IDS) {
    if (changedOf(base?.numbered, ours.numbered, theirs.numbered))
      cells.forEach((cell, index) => setKey(cell, 'id', `"${index}"`));
    makeIdsUnique(cells);
  } else if (minors.some((minor) => minor >= FIRST_MINOR_WITH_IDS)) {
    for (const cell of cells) cell.delete('id');
  }
  return { text: printJson(json, mergeLayouts(versions)), conflicts, clashes };
}
