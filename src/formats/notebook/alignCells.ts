import type { Side } from '../../markers/conflict';
import { commonItems, contentOf, matchCells } from './matchCells';
import type { Cell } from './notebook';

/** One cell in each version that has it. */
export type CellVersions = Partial<Record<Side | 'base', Cell>>;

/** The cells that a side has inserted or moved, by the cell of the base that they follow. Undefined is the top. */
type Placed = Map<CellVersions | undefined, CellVersions[]>;

/** Enters a side's cells into the rows of the base, and gives those that it has put in a new place. */
function enter(rows: CellVersions[], base: Cell[], side: Side, cells: Cell[]): Placed {
  const origins = matchCells(base, cells);
  const indexes = new Map<Cell | undefined, number>(base.map((cell, index) => [cell, index]));
  const from = cells.map((cell) => indexes.get(origins.get(cell)) ?? -1);
  const unmoved = new Set(commonItems([...base.keys()].map(String), from.map(String)).map(([, index]) => index));
  let run: CellVersions[] = [];
  const placed: Placed = new Map([[undefined, run]]);
  cells.forEach((cell, index) => {
    const row = from[index] < 0 ? {} : rows[from[index]];
    row[side] = cell;
    if (unmoved.has(index)) placed.set(row, (run = []));
    else run.push(row);
  });
  return placed;
}

/** Makes one row of each cell that both sides inserted: one with the same id, or the same content in the same place. */
function joinInsertions(ours: Placed, theirs: Placed, hasBase: boolean): void {
  const inserted = (rows: CellVersions[] = []): CellVersions[] => rows.filter(({ base }) => !base);
  const byId = new Map(inserted([...ours.values()].flat()).map((row) => [row.ours?.id, row]));
  for (const [anchor, run] of theirs) {
    const rivals = new Map(inserted(ours.get(anchor)).map((row) => [row.ours as Cell, row]));
    const twins = matchCells(
      [...rivals.keys()],
      inserted(run).flatMap((row) => row.theirs ?? []),
    );
    run.forEach(({ base, theirs: cell }, index) => {
      if (base || !cell) return;
      // Where both sides added the whole notebook, cells that are merely alike are one cell too.
      const twin = twins.get(cell);
      const nearby = twin && (!hasBase || contentOf(twin) === contentOf(cell)) ? rivals.get(twin) : undefined;
      const row = (cell.id === undefined ? undefined : byId.get(cell.id)) ?? nearby;
      if (row && !row.theirs) run[index] = Object.assign(row, { theirs: cell });
    });
  }
}

/** Ours and then theirs, except that what they put before a cell that both have stays before it. */
function interleave(ours: CellVersions[], theirs: CellVersions[], placedByUs: Set<CellVersions>): CellVersions[] {
  const here = new Set(ours);
  const before = new Map<CellVersions, CellVersions[]>();
  const waiting: CellVersions[] = [];
  for (const row of theirs) {
    if (here.has(row)) before.set(row, waiting.splice(0));
    else if (!placedByUs.has(row)) waiting.push(row);
  }
  return [...ours.flatMap((row) => [...(before.get(row) ?? []), row]), ...waiting];
}

/** Every cell of the three versions once, in the merged order. A cell that both sides moved goes where ours has it. */
export function alignCells(base: Cell[], ourCells: Cell[], theirCells: Cell[]): CellVersions[] {
  const rows = base.map((cell): CellVersions => ({ base: cell }));
  const ours = enter(rows, base, 'ours', ourCells);
  const theirs = enter(rows, base, 'theirs', theirCells);
  joinInsertions(ours, theirs, base.length > 0);
  const [placedByUs, placedByThem] = [ours, theirs].map((placed) => new Set([...placed.values()].flat()));
  return [undefined, ...rows].flatMap((row) => [
    ...(row && !placedByUs.has(row) && !placedByThem.has(row) ? [row] : []),
    ...interleave(ours.get(row) ?? [], theirs.get(row) ?? [], placedByUs),
  ]);
}
