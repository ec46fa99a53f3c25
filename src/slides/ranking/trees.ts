import type { Features } from './counts';

/**
 * Boosted trees. Each is its nodes in pre-order, flattened: a leaf is `-1, value`, and a split is
 * `feature, threshold, skip`, followed by the subtree for values up to the threshold, which is `skip` numbers long.
 */
export interface Trees {
  features: string[];
  trees: number[][];
}

export const LEAF = -1;
/** Leaves are whole numbers, to keep the model's file short. This many make one unit of log-odds. */
export const LEAF_UNIT = 1000;

/** In the model's file each tree is one line of text, which a formatter leaves short. */
export function readTree(line: string): number[] {
  return line.split(' ').map(Number);
}

/** A candidate's log-odds against the other candidates of its conflict. */
export function score({ features: names, trees }: Trees, features: Features): number {
  const values = names.map((name) => features[name] ?? 0);
  let sum = 0;
  for (const tree of trees) {
    let at = 0;
    while (tree[at] !== LEAF) at += 3 + (values[tree[at]] <= tree[at + 1] ? 0 : tree[at + 2]);
    sum += tree[at + 1];
  }
  return sum / LEAF_UNIT;
}
