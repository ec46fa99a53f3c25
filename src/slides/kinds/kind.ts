import type { Side } from '../../markers/conflict';
import type { Change } from '../edits/change';
import type { Renames } from '../edits/renames';

/** What a kind of slide works from. Each kind is run twice, once with each side as `first`. */
export interface KindInput {
  first: Change;
  second: Change;
  /** With no base known, the lines that the sides share. */
  base: string[];
  /** The names that the first side replaced, in the whole file where its versions are known. */
  renamed: () => Renames;
  /** Every edit of both sides, which several kinds start from. */
  merged: () => string[] | undefined;
  above: string[];
  below: string[];
}

export interface Kind {
  name: string;
  /** For a slide with that side first, and for one that comes out the same either way. */
  labels: Record<Side | 'either', string>;
  /** Compares no words, and so is still offered for large conflicts. */
  cheap?: boolean;
  /** Would mislead without a real base. */
  needsBase?: boolean;
  /** `undefined` where the kind does not apply. */
  make(input: KindInput): string[] | undefined;
}
