import { merge, type MergeOptions } from '../../merge/merge';
import type { CellVersions } from './alignCells';
import { objectIn, sameJson, setKey, type Json, type JsonObject } from '../json';
import { changedOf, mergeObjects, type OnClash } from './mergeValues';
import type { Cell } from './notebook';

/** What Jupyter, its extensions and Colab note in a cell's metadata when it runs. It goes with the outputs. */
const RUN_METADATA = ['execution', 'ExecuteTime', 'executionInfo', 'outputId'];
/** The keys that are not merged by their own values, or whose clash is of no interest. */
const SETTLED = [
  'source',
  'outputs',
  'execution_count',
  'id',
  ...['id', ...RUN_METADATA].map((key) => `metadata.${key}`),
];

function outputsWithoutCounts(cell: Cell | undefined): Json[] {
  const outputs = [cell?.json.get('outputs') ?? []].flat();
  return outputs.map((output) => new Map([...objectIn(output)].filter(([key]) => key !== 'execution_count')));
}

const runMetadata = (cell: Cell | undefined, key: string): Json | undefined =>
  objectIn(cell?.json.get('metadata')).get(key);

/** The side whose outputs belong to this source. Of two, the one that has run it since the base. */
function whoRan(source: string, { base, ours, theirs }: CellVersions): Cell | undefined {
  const sides = [ours, theirs].filter((cell) => cell?.type === 'code' && cell.source === source);
  const differs = (cell: Cell | undefined, key: string): boolean => !sameJson(cell?.json.get(key), base?.json.get(key));
  return (
    sides.find((cell) => !sameJson(outputsWithoutCounts(cell), outputsWithoutCounts(base))) ??
    sides.find((cell) => differs(cell, 'execution_count') || differs(cell, 'outputs')) ??
    sides.find((cell) => RUN_METADATA.some((key) => !sameJson(runMetadata(cell, key), runMetadata(base, key)))) ??
    sides.at(0)
  );
}

function setRun(json: JsonObject, ran: Cell | undefined): void {
  setKey(json, 'execution_count', ran?.json.get('execution_count') ?? 'null');
  setKey(json, 'outputs', ran?.json.get('outputs') ?? []);
  const metadata = new Map(objectIn(json.get('metadata')));
  for (const key of RUN_METADATA) setKey(metadata, key, runMetadata(ran, key));
  setKey(json, 'metadata', metadata);
}

/** Undefined for a cell that is deleted. One that a side deleted and the other edited stays, as a conflict. */
export function mergeCell(
  versions: CellVersions,
  labels: MergeOptions['labels'],
  onClash: OnClash,
): { json: JsonObject; conflicts: number } | undefined {
  const { base, ours, theirs } = versions;
  const kept = ours ?? theirs;
  if (!kept) return undefined;
  const [old, our, their] = [base, ours, theirs].map((cell) => cell?.source ?? '');
  const both = ours && theirs;
  if (!both && !base) return { json: new Map(kept.json), conflicts: 0 };
  if (!both && (kept.source === old || kept.source === '')) return undefined;

  const { text, conflicts } =
    our === old || their === old || our === their
      ? { text: changedOf(old, our, their), conflicts: 0 }
      : merge(old, our, their, { style: 'diff3', labels });
  const json = both
    ? mergeObjects([objectIn(base?.json), ours.json, theirs.json], (path) => {
        if (!SETTLED.includes(path.slice(0, 2).join('.'))) onClash(path);
      })
    : new Map(kept.json);
  if (![ours, theirs].some((cell) => cell?.source === text && sameJson(cell.json.get('source'), json.get('source')))) {
    const lines = Array.isArray(kept.json.get('source')) ? (text.match(/[^\n]*\n|[^\n]+/g) ?? []) : undefined;
    json.set('source', lines?.map((line) => JSON.stringify(line)) ?? JSON.stringify(text));
  }
  const isCode = json.get('cell_type') === '"code"';
  if (isCode) setRun(json, whoRan(text, versions));
  for (const key of isCode ? ['attachments'] : ['execution_count', 'outputs']) json.delete(key);
  return { json, conflicts };
}
