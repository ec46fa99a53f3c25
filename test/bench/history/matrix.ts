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

export function matrixOf(examples: Example[]): Matrix {
  const rows = examples.flatMap(({ candidates }) => candidates);
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  const features = [...names].sort();
  const step = Math.ceil(rows.length / SAMPLE);
  const sample = rows.filter((_, at) => at % step === 0);
  const thresholds = features.map((name) => thresholdsOf(sample.map((row) => row[name] ?? 0)));
  const columns = features.map(() => new Uint8Array(rows.length));
  rows.forEach((row, at) => {
    features.forEach((name, feature) => {
      const value = row[name] ?? 0;
      let bin = 0;
      while (bin < thresholds[feature].length && value > thresholds[feature][bin]) bin++;
      columns[feature][at] = bin;
    });
  });
  let end = 0;
  const groups = examples.map(({ repository, candidates, answer, weight }) => {
    const start = end;
    end += candidates.length;
    return { repository, start, end, answer: start + answer, weight };
  });
  return { features, thresholds, columns, rowCount: rows.length, groups };
}
