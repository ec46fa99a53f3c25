// The API of Conflict Slides, for other extensions. This file stands alone, so that it can be copied.
// Lines carry no line ends, and line numbers start at 0.
import type { Event, Uri } from 'vscode';

export interface ConflictSlidesApi {
  /** The conflicts of a text, in any dialect. Blocks nested in a conflict are lines of its sections. */
  parse(text: string): Conflict[];
  /** Throws for options that contradict each other. */
  merge(base: string, ours: string, theirs: string, options?: MergeOptions): { text: string; conflicts: number };
  /** The ranked deck of one conflict, best first. */
  suggest(request: SuggestRequest): Promise<Slide[]>;
  /** What a result lost or added, against the automatic merge of the versions. `path` tells the language. */
  review(versions: { base: string; ours: string; theirs: string }, result: string, path?: string): Finding[];
  state(): Lock | undefined;
  onDidLock: Event<Lock>;
  /** `lines` is what was left in the file. */
  onDidUnlock: Event<Lock>;
  onDidChangeSlide: Event<Lock>;
}

export interface Labels {
  ours?: string;
  base?: string;
  theirs?: string;
}

export interface Conflict {
  startLine: number;
  /** Inclusive. */
  endLine: number;
  dialect: string;
  ours: string[];
  theirs: string[];
  /** An empty base is `[]`; `null` means that none is known. */
  base: string[] | null;
  /** Two, or more in Jujutsu, Darcs and Pijul. */
  sides: string[][];
  bases: string[][];
  labels: Labels;
  /** The text allows another reading. */
  ambiguous: boolean;
  markerLines: number[];
  sections: Section[];
  /** The tool's own resolution, which is part of no side. */
  proposal?: string[];
}

export interface Section {
  /** A `diff` holds a side and a base at once, each line prefixed with a space, `-` or `+`. */
  role: 'side' | 'base' | 'diff' | 'proposal';
  /** Which of `sides`, or of `bases`, it holds. */
  index: number;
  /** The marker line that heads it. */
  header: number;
  start: number;
  /** Exclusive. */
  end: number;
}

export interface MergeOptions {
  style?: 'merge' | 'diff3' | 'zdiff3' | 'mergediff';
  /** Takes the lines that both sides share out of each conflict. Not with a base section. */
  minimal?: boolean;
  favor?: 'ours' | 'theirs' | 'union';
  labels?: Labels;
  markerSize?: number;
}

export interface SuggestRequest {
  /** The whole conflicted file. */
  text: string;
  /** Which of its conflicts. */
  index: number;
  path?: string;
  /** The whole files, where known. */
  versions?: { base: string; ours: string; theirs: string };
  /** How other conflicts of this text were resolved, by their index. */
  accepted?: Record<number, string[]>;
}

export interface Slide {
  /** Every content that gives these lines, such as `['ours', 'base']`. */
  names: string[];
  label: string;
  /** What replaces the marker block. */
  lines: string[];
  /** From 0 to 1: how often such a slide is what gets committed. Absent in a deck that is not ranked. */
  likelihood?: number;
  /** The sides that made a change which these lines leave out. */
  drops: ('ours' | 'theirs')[];
  /** For a side in `drops`, where nothing of substance is lost. */
  harmless?: { ours?: Harmless; theirs?: Harmless };
  /** The indexes of the lines that no side and no base has, white space aside. */
  novel: number[];
}

export type Harmless =
  | 'layout' // Only white space without meaning is lost.
  | 'lower version' // The side raised a version, and the text has a higher one.
  | 'already there'; // The text has the change, as part of another or in another place.

export interface Finding {
  kind:
    | 'markers' // A conflict or a stray marker is left.
    | 'lost' // A change that merged cleanly is missing from the result.
    | 'outside' // An edit outside every conflict, which neither side made.
    | 'dropped' // A conflict's resolution leaves out a side's change.
    | 'novel'; // A conflict's resolution has lines that neither side wrote.
  /** Whose change, for `lost` and `dropped`. */
  side?: 'ours' | 'theirs';
  /** For `lost` and `dropped`, where nothing of substance is lost. */
  harmless?: Harmless;
  /** In the result. */
  startLine: number;
  /** The lines concerned. */
  lines: string[];
}

export interface Lock {
  uri: Uri;
  conflict: Conflict;
  startLine: number;
  /** What is shown now. */
  lines: string[];
}
