import type { Features } from './scene';

/**
 * Boosted trees. Each is its nodes in pre-order, flattened: a leaf is `-1, value`, and a split is
 * `feature, threshold, skip`, followed by the subtree for values up to the threshold, which is `skip` numbers long.
 */
export interface Model {
  features: string[];
  trees: number[][];
}

export const LEAF = -1;

/** In its file each tree is one line of text, which a formatter leaves short. */
export function readModel({ features, trees }: { features: string[]; trees: string[] }): Model {
  return { features, trees: trees.map((tree) => tree.split(' ').map(Number)) };
}

export function score({ features: names, trees }: Model, features: Features): number {
  const values = names.map((name) => features[name] ?? 0);
  let sum = 0;
  for (const tree of trees) {
    let at = 0;
    while (tree[at] !== LEAF) at += 3 + (values[tree[at]] <= tree[at + 1] ? 0 : tree[at + 2]);
    sum += tree[at + 1];
  }
  return sum;
}
