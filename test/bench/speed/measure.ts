import { setTimeout as sleep } from 'node:timers/promises';

export function median(values: number[]) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export async function time(work: () => unknown) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of what `sample` gives, with a rest before each so that one does not pay for the last. */
export async function medianOf(count: number, rest: number, sample: (round: number) => Promise<number>) {
  const values = [];
  for (let round = 0; round < count; round++) values.push(await sleep(rest).then(() => sample(round)));
  return median(values);
}

const round = (value: number) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** Prints a table row. `met` judges the ratio of ours to what it is measured beside. */
export function printRow(
  work: string,
  ours: number,
  beside: [string, number],
  target: string,
  met: (ratio: number) => boolean,
  unit = 'ms',
) {
  const ratio = ours / beside[1];
  const cells = [
    work,
    `${round(ours)} ${unit}`,
    `${beside[0]}: ${round(beside[1])} ${unit}`,
    `${round(ratio)}×`,
    target,
  ];
  console.log(`| ${cells.join(' | ')} | ${met(ratio) ? 'met' : '**missed**'} |`);
}

export const atMost = (limit: number) => [`at most ${round(limit)}×`, (ratio: number) => ratio <= limit] as const;

export function printLimit(work: string, value: number, unit: string, target: string, met: boolean, beside = '') {
  console.log(`| ${work} | ${round(value)} ${unit} | ${beside} | | ${target} | ${met ? 'met' : '**missed**'} |`);
}
