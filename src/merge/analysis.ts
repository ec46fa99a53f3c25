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

/** Which side has changed a conflict's lines since one common ancestor. It is `merge` if both have. */
export interface Bid {
  ancestor: string;
  base: string[];
  outcome: Side | 'merge';
}

/** A conflict with all that is known about it. */
export interface ConflictAnalysis {
  /** Completed from the versions: its base, which lines are really its markers, and which side lacks a final line end. */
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
