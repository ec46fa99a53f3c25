import type { Section } from '../conflict';
import type { MarkedText } from '../markedText';
import type { Marker } from '../marker';
import type { Problem } from '../problem';

/** Dialects that open and close a block alike. */
export interface Family {
  /** What the marker is to this family, if anything. `shortest` is the least width that counts where width is free. */
  place(marker: Marker, shortest: number): 'opener' | 'inner' | 'closer' | undefined;
  /** Markers of one block have the same key. */
  key(marker: Marker): number | string;
  /** The readings of a block, likeliest first and at least one, or what is wrong with it. */
  read(block: ClosedBlock, text: MarkedText): Layout[] | Problem;
  /** Whether a block that cannot be read was meant as a conflict, and so gets a warning. It may be decoration. */
  meant(block: Block, usualSize: number): boolean;
  opener(size: number): string;
  closer(opener: Marker): string;
}

export interface Block {
  family: Family;
  opener: Marker;
  /** Its own markers, without those of blocks nested in it. */
  inner: Marker[];
  /** The first lines of the blocks of the same key nested directly in it. */
  nested: number[];
  closer?: Marker;
}

export interface ClosedBlock extends Block {
  closer: Marker;
}

/** A section, known by its header. It runs to the next part's header, or to the closer. */
export interface Part {
  role: Section['role'];
  header: Marker;
  /** The second line of a two-line header. */
  subheader?: Marker;
  label: string;
  /** Which side it is, where that is not told by the order of the parts. */
  index?: number;
  /** For a diff: the label of its base. */
  baseLabel?: string;
  /** For a diff: where an added line is glued to the last removed one. */
  joint?: { line: number; column: number };
}

/** One way to read a block. */
export interface Layout {
  dialect: string;
  parts: Part[];
  /** Labels of the opener and closer, where they name no side. */
  start?: string;
  end?: string;
  unordered?: boolean;
  /** What stands for a side that has no part. The default is no lines. */
  absent?: 'base' | 'theirs';
}

export function missingSeparator(block: Block, expected: string): Problem {
  return { line: block.opener.line, kind: 'missing-separator', expected };
}

export function missingCloser({ opener, family }: Block): Problem {
  return { line: opener.line, kind: 'missing-closer', expected: family.closer(opener) };
}
