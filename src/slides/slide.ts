import type { Conflict, Side } from '../markers/conflict';
import type { ConflictAnalysis, Versions } from '../merge/analysis';
import type { Surroundings } from './changes/layout';
import type { Harmless } from './changes/outcomes';

export interface Slide {
  /** Every content or kind of slide that gives these lines, such as `['ours', 'base']`. */
  names: string[];
  /** What the slide did, in a few words. Fixed English text, so that it can be looked up in a translation. */
  label: string;
  /** What replaces the marker block. */
  lines: string[];
  /** The sides that made a change which these lines leave out. */
  drops: Side[];
  /** For a side in `drops`, where nothing of substance is lost. */
  harmless?: Partial<Record<Side, Harmless>>;
  /** The indexes of the lines that no side and no base has, white space aside. */
  novel: number[];
  /** From 0 to 1: how often such a slide is what gets committed. Absent in a deck that is not ranked. */
  likelihood?: number;
  /** Plain text to show with it, such as a language model's reason. */
  note?: string;
}

/** How the user resolved another conflict of this merge. */
export interface Precedent {
  conflict: Conflict;
  lines: string[];
  sameFile: boolean;
}

/** All that a deck is built from. */
export interface Situation {
  analysis: ConflictAnalysis;
  /** The lines of the file above and below the conflict, nearest last and nearest first. */
  above: string[];
  below: string[];
  surroundings: Surroundings;
  /** Oldest first. */
  precedents: Precedent[];
  /** The whole files. What is learnt from them is kept for as long as the same object is given. */
  versions?: Versions;
}
