import type { Example } from './examples';

export const BINS = 16;
/** Thresholds are chosen from about this many candidates. */
const SAMPLE = 20_000;

/** Examples with each feature sorted into a few bins. A row is one candidate. */
export interface Matrix {
  features: string[];
  /** For each feature, the highest value of every bin but the last. */
  thresholds: number[][];
  /** For each feature, the bin of every row. */
  columns: Uint8Array[];
  rowCount: number;
  groups: { repository: string; start: number; end: number; answer: number; weight: number }[];
}

function thresholdsOf(values: number[]): number[] {
  // Rounded up, so that the model's file is short and its thresholds are exactly those that were fitted.
  const sorted = values.map((value) => Math.ceil(value * 100) / 100).sort((a, b) => a - b);
  const distinct = [...new Set(sorted)];
  if (distinct.length <= BINS) return distinct.slice(0, -1);
  const quantiles = (of: number[], count: number): number[] =>
    Array.from({ length: count }, (_, at) => of[Math.floor((of.length * (at + 1)) / (count + 1))]);
  // A value that most rows share would otherwise take most of the bins.
  const common = new Set([distinct[0], ...quantiles(sorted, BINS / 2)]);
  const rest = quantiles(
    sorted.filter((value) => !common.has(value)),
    BINS - 1 - common.size,
  );
  return [...new Set([...common, ...rest])].sort((a, b) => a - b);
}

function binOf(value: number, thresholds: number[]): number {
  const bin = thresholds.findIndex((threshold) => value <= threshold);
  return bin < 0 ? thresholds.length : bin;
}

export function matrixOf(examples: Iterable<Example>): Matrix {
  const values = new Map<string, number[]>();
  const groups: Matrix['groups'] = [];
  let rowCount = 0;
  for (const { repository, candidates, answer, weight } of examples) {
    groups.push({ repository, start: rowCount, end: rowCount + candidates.length, answer: rowCount + answer, weight });
    for (const row of candidates) {
      for (const name in row) if (!values.has(name)) values.set(name, Array<number>(rowCount).fill(0));
      for (const [name, column] of values) column.push(row[name] ?? 0);
      rowCount++;
    }
  }
  const features = [...values.keys()].sort();
  const step = Math.ceil(rowCount / SAMPLE);
  const thresholds = features.map((name) => thresholdsOf(values.get(name)!.filter((_, row) => row % step === 0)));
  const columns = features.map((name, at) =>
    Uint8Array.from(values.get(name)!, (value) => binOf(value, thresholds[at])),
  );
  return { features, thresholds, columns, rowCount, groups };
}
