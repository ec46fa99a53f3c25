import { LEAF, LEAF_UNIT, type Trees } from '../../../src/slides/ranking/trees';
import { randomNumbers } from '../../../test/support/random';
import { BINS, type Matrix } from './matrix';

/** `features` and `examples` are the shares that each tree sees; `shrink` and `minWeight` keep leaves from noise. */
const SETTINGS = { trees: 400, depth: 6, rate: 0.07, features: 0.12, examples: 0.5, shrink: 30, minWeight: 3 };

/** A higher value of a merit may never lower a score, nor that of a fault raise it. That keeps noise out of the model. */
const MERITS = /\.(alike|lastAlike)$/;
const FAULTS = /^(imbalance|unusualJoins|newDisorder|missingNames|removedNames|repeatedKeys|rejectedWords|distance)$/;

/** Gradient boosting of the softmax over each conflict's candidates. */
class Booster {
  private readonly matrix: Matrix;
  private readonly scores: Float64Array;
  private readonly gradients: Float64Array;
  private readonly curvatures: Float64Array;
  private readonly random = randomNumbers(1);
  private features: number[] = [];

  constructor(matrix: Matrix) {
    this.matrix = matrix;
    [this.scores, this.gradients, this.curvatures] = [0, 0, 0].map(() => new Float64Array(matrix.rowCount));
  }

  nextTree(groups: Matrix['groups']): number[] {
    const { scores, gradients, curvatures } = this;
    // The rows that this tree sees fill the array from its start, and the others from its end.
    const rows = new Int32Array(this.matrix.rowCount);
    let [seenEnd, othersStart] = [0, rows.length];
    for (const { start, end, answer, weight } of groups) {
      if (this.random() >= SETTINGS.examples) {
        for (let row = start; row < end; row++) rows[--othersStart] = row;
        continue;
      }
      let sum = 0;
      for (let row = start; row < end; row++) sum += gradients[row] = Math.exp(scores[row]);
      for (let row = start; row < end; row++) {
        const chance = gradients[row] / sum;
        gradients[row] = weight * (Number(row === answer) - chance);
        curvatures[row] = weight * chance * (1 - chance);
        rows[seenEnd++] = row;
      }
    }
    this.features = [...this.matrix.features.keys()].filter(() => this.random() < SETTINGS.features);
    const seen = rows.subarray(0, seenEnd);
    return this.grow(seen, rows.subarray(othersStart), this.histogram(seen), SETTINGS.depth);
  }

  /** The sums of gradients and of curvatures in each bin of each chosen feature. */
  private histogram(rows: Int32Array): Float64Array {
    const { gradients, curvatures } = this;
    const sums = new Float64Array(this.features.length * BINS * 2);
    this.features.forEach((feature, at) => {
      const column = this.matrix.columns[feature];
      for (let index = 0; index < rows.length; index++) {
        const row = rows[index];
        const cell = (at * BINS + column[row]) * 2;
        sums[cell] += gradients[row];
        sums[cell + 1] += curvatures[row];
      }
    });
    return sums;
  }

  private bestSplit(
    sums: Float64Array,
    gradient: number,
    curvature: number,
  ): { feature: number; bin: number } | undefined {
    const { shrink, minWeight } = SETTINGS;
    let best;
    let most = gradient ** 2 / (curvature + shrink);
    for (const [at, feature] of this.features.entries()) {
      const name = this.matrix.features[feature];
      const direction = Number(MERITS.test(name)) - Number(FAULTS.test(name));
      let [low, weight] = [0, 0];
      for (let bin = 0; bin < this.matrix.thresholds[feature].length; bin++) {
        low += sums[(at * BINS + bin) * 2];
        weight += sums[(at * BINS + bin) * 2 + 1];
        const gain = low ** 2 / (weight + shrink) + (gradient - low) ** 2 / (curvature - weight + shrink);
        const rise = (gradient - low) / (curvature - weight + shrink) - low / (weight + shrink);
        if (rise * direction < 0) continue;
        if (gain > most && Math.min(weight, curvature - weight) >= minWeight) [best, most] = [{ feature, bin }, gain];
      }
    }
    return best;
  }

  /** Fits a tree to `rows`, and adds its values to their scores and to those of `others`. */
  private grow(rows: Int32Array, others: Int32Array, sums: Float64Array | undefined, depth: number): number[] {
    let [gradient, curvature] = [0, 0];
    for (let index = 0; index < rows.length; index++) {
      gradient += this.gradients[rows[index]];
      curvature += this.curvatures[rows[index]];
    }
    const split = sums && this.bestSplit(sums, gradient, curvature);
    if (!split) {
      const value = Math.round((LEAF_UNIT * SETTINGS.rate * gradient) / (curvature + SETTINGS.shrink));
      for (const part of [rows, others])
        for (let index = 0; index < part.length; index++) this.scores[part[index]] += value / LEAF_UNIT;
      return [LEAF, value];
    }
    const column = this.matrix.columns[split.feature];
    const [parts, otherParts] = [rows, others].map((all) => partition(all, column, split.bin));
    const histograms: (Float64Array | undefined)[] = [];
    if (depth > 1) {
      const smaller = Number(parts[1].length < parts[0].length);
      const counted = (histograms[smaller] = this.histogram(parts[smaller]));
      histograms[1 - smaller] = sums.map((sum, cell) => sum - counted[cell]);
    }
    const [low, high] = [0, 1].map((side) => this.grow(parts[side], otherParts[side], histograms[side], depth - 1));
    return [split.feature, this.matrix.thresholds[split.feature][split.bin], low.length, ...low, ...high];
  }
}

/** Reorders the rows in place into those up to `bin` and the rest. */
function partition(rows: Int32Array, column: Uint8Array, bin: number): Int32Array[] {
  const high = new Int32Array(rows.length);
  let lowCount = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (column[row] > bin) high[index - lowCount] = row;
    else rows[lowCount++] = row;
  }
  rows.set(high.subarray(0, rows.length - lowCount), lowCount);
  return [rows.subarray(0, lowCount), rows.subarray(lowCount)];
}

/** Fits trees to some of the matrix's groups. */
export function boost(matrix: Matrix, groups: Matrix['groups']): Trees {
  const booster = new Booster(matrix);
  return { features: matrix.features, trees: Array.from({ length: SETTINGS.trees }, () => booster.nextTree(groups)) };
}
