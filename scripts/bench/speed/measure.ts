import { setTimeout as sleep } from 'node:timers/promises';

export function median(values: number[]) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export async function time(work: () => unknown) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

type Sample = (round: number) => Promise<number>;

/** What `sample` gives, with a rest before each so that one does not pay for the last. */
export async function samples(count: number, rest: number, sample: Sample): Promise<number[]> {
  const values = [];
  for (let round = 0; round < count; round++) values.push(await sleep(rest).then(() => sample(round)));
  return values;
}

export const medianOf = (count: number, rest: number, sample: Sample) => samples(count, rest, sample).then(median);

const round = (value: number) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export function printHeading(): void {
  console.log('| Work | Ours | Beside | Ratio |\n|---|---|---|---|');
}

export function printRow(work: string, ours: number, unit = '', beside?: [name: string, value: number]): void {
  const amount = (value: number) => `${round(value)} ${unit}`.trim();
  const comparison = beside ? [`${beside[0]}: ${amount(beside[1])}`, `${round(ours / beside[1])}×`] : ['', ''];
  console.log(`| ${[work, amount(ours), ...comparison].join(' | ')} |`);
}
