// What the extension and the Slides view's page say to each other. Every string is plain text.
import type { Room, Row } from '../../../slides/changes/row';

/** A command that the page offers as a button. */
export interface Action {
  command: string;
  args?: object;
  key?: string;
  label: string;
}

export interface Heading {
  title: string;
  progress?: { done: number; total: number; label: string };
  cautions: string[];
  actions: Action[];
}

export interface PageRow extends Row {
  /** Such as `✓ kept`, where it differs from the row above. */
  mark?: string;
  /** Such as `12 more`. */
  rest?: string;
  /** What a screen reader says in place of the sign. */
  spoken?: string;
}

export interface Column {
  tint: string;
  title: string;
  /** The subject of the side's latest commit here, and of all of them with their authors. */
  commit?: string;
  commits?: string;
  summary: string;
  rows: PageRow[];
}

export interface Notice {
  kind: 'moved' | 'novel' | 'note';
  text: string;
  code?: string;
  action?: Action;
}

export interface Card {
  number: number;
  label: string;
  likelihood?: string;
  unlikely: boolean;
  cost: { kind: 'kept' | 'dropped'; text: string };
  novel?: string;
  note?: string;
  rows: PageRow[];
  shown: boolean;
}

export interface Page {
  heading: Heading;
  /** Shown in place of a conflict. */
  message?: string;
  columns: Column[];
  notices: Notice[];
  cards: Card[];
  /** The names of the page's parts and controls. */
  labels: { deck: string; unfold: string };
}

/** The room of a column, with no notice and cards of one line, and the width of each card. */
export interface PageRoom extends Room {
  cardWidths: number[];
  /** The columns stand side by side, as they do in the panel. */
  wide: boolean;
}

export type PageMessage =
  | { type: 'room'; room: PageRoom }
  | { type: 'slide'; number: number }
  | { type: 'command'; command: string }
  | { type: 'unfold' }
  /** A click, or Escape: the keyboard is to go back to the editor. */
  | { type: 'leave'; hasSelection: boolean };
