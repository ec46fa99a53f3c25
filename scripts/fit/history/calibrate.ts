import { softmax, type Weights } from '../../../src/slides/ranking/calibration';
import type { Features } from '../../../src/slides/ranking/counts';

/** The inputs of each outcome of one conflict, and which outcome was committed. */
export interface Outcomes {
  inputs: Features[];
  answer: number;
}

const MAX_STEPS = 50;
/** Weights are saved to three decimals, so a smaller step ends the search. */
const PRECISION = 0.001;
/** Pulls each weight towards 0, which keeps it finite where the examples are few. */
const RIDGE = 1;

function dot(a: number[], b: number[]): number {
  return a.reduce((sum, value, at) => sum + value * b[at], 0);
}

/** Solves `matrix · x = vector` by Gauss and Seidel's iteration, which converges for a positive definite matrix. */
function solve(matrix: number[][], vector: number[]): number[] {
  const x = vector.map(() => 0);
  for (let pass = 0; pass < 1000; pass++) matrix.forEach((row, at) => (x[at] += (vector[at] - dot(row, x)) / row[at]));
  return x;
}

/** The weights under which the committed outcomes are likeliest, by Newton's method. */
export function calibrate(examples: Outcomes[]): Weights {
  const names = [...new Set(examples.flatMap(({ inputs }) => inputs.flatMap(Object.keys)))].sort();
  const tables = examples.map(({ inputs }) => inputs.map((input) => names.map((name) => input[name] ?? 0)));
  let weights = names.map(() => 0);
  for (let step = 0; step < MAX_STEPS; step++) {
    const gradient = weights.map((weight) => -RIDGE * weight);
    const curvature = names.map((_, i) => names.map((_, j): number => (i === j ? RIDGE : 0)));
    const addCurvature = (row: number[], factor: number): void =>
      row.forEach((a, i) => a !== 0 && row.forEach((b, j) => (curvature[i][j] += factor * a * b)));
    tables.forEach((rows, example) => {
      const chances = softmax(rows.map((row) => dot(row, weights)));
      const expected = names.map((_, i) => rows.reduce((sum, row, at) => sum + chances[at] * row[i], 0));
      rows[examples[example].answer].forEach((value, i) => (gradient[i] += value - expected[i]));
      rows.forEach((row, at) => addCurvature(row, chances[at]));
      addCurvature(expected, -1);
    });
    const change = solve(curvature, gradient);
    const size = Math.max(...change.map(Math.abs));
    if (size < PRECISION) break;
    // Far from the best weights a full step can overshoot.
    weights = weights.map((weight, i) => weight + change[i] / Math.max(1, size));
  }
  return Object.fromEntries(names.map((name, i) => [name, Number(weights[i].toFixed(3))]));
}
