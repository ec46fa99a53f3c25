import type { Conflict, Side } from '../markers/conflict';
import type { LineRange } from '../markers/lines';

/** The whole files that were merged. */
export interface Versions {
  base: string;
  ours: string;
  theirs: string;
  /** The file in each best common ancestor, where a criss-cross history has several. */
  ancestors?: { name: string; text: string }[];
}

/** What one ancestor makes of a conflict: keep ours, take theirs, or a real merge. */
export interface Bid {
  ancestor: string;
  base: string[];
  outcome: Side | 'merge';
}

/** A conflict with all that is known about it. */
export interface ConflictAnalysis {
  /** With its reading decided, its base recovered and its final line ends known, as far as the versions allow. */
  conflict: Conflict;
  /** The base is exactly the text that both sides replaced. False with no base. */
  exactBase: boolean;
  /** Where each side stands in its version. */
  places?: Record<Side, LineRange>;
  /** One for each ancestor, where there are several. */
  bids: Bid[];
  winner?: Side;
}

/** What the markers alone say. */
export function analyzeMarkers(conflict: Conflict): ConflictAnalysis {
  return { conflict, exactBase: conflict.base !== null, bids: [] };
}
