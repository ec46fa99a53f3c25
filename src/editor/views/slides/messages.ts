// What the extension and the Slides view's page say to each other. Every string is plain text.
import type { CardRow, Room, Row } from '../../../slides/changes/row';

/** A button: it runs one of the extension's commands, answers a news item, or opens the file at a URI. */
export type Action = { label: string; key?: string } & (
  { command: string; args?: Record<string, string | number | boolean> } | { news: number } | { open: string }
);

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
  kind: 'moved' | 'novel' | 'note' | 'news';
  text: string;
  code?: string;
  actions?: Action[];
}

/** What to do next when no conflict is in view, or what is being done. */
export interface NextStep {
  text: string;
  /** The first is the step itself, unless that is running. */
  actions: Action[];
  running?: boolean;
}

/** A file, or a resolution to look at again. */
export interface Entry {
  tone: 'done' | 'open' | 'loss' | 'doubt';
  /** A click on the entry, labelled with its name. */
  open: Action;
  text: string;
  code?: string;
  current?: boolean;
  action?: Action;
}

export interface EntryList {
  title: string;
  actions: Action[];
  entries: Entry[];
  /** Stands below the entries, or in their place. */
  remark?: string;
}

export interface Card {
  number?: number;
  /** Shows the slide, and has its label. */
  show: Action;
  likelihood?: string;
  unlikely: boolean;
  /** Such as `12 lines`. */
  size?: string;
  cost: { kind: 'kept' | 'harmless' | 'dropped'; text: string; detail?: string };
  novel?: string;
  note?: string;
  rows: CardRow[];
  shown: boolean;
}

export interface Page {
  heading: Heading;
  step?: NextStep;
  columns: Column[];
  notices: Notice[];
  cards: Card[];
  /** Stands for the slides that have no card. */
  more?: Action;
  lists: EntryList[];
  /** The names of the page's parts and controls. */
  labels: { deck: string; unfold: string };
}

/** The room of a column, with no notice and cards of one line. */
export interface PageRoom extends Room {
  pageWidth: number;
  /** The columns stand side by side, as they do in the panel. */
  wide: boolean;
}

export type PageMessage =
  | { type: 'room'; room: PageRoom }
  | { type: 'action'; action: Action }
  | { type: 'unfold' }
  /** A click, or Escape: the keyboard is to go back to the editor. */
  | { type: 'leave'; hasSelection: boolean };
