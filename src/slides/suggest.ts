import { lineSource } from '../markers/lines';
import { parse } from '../markers/parse';
import { FileHistory } from '../merge/history';
import { studyMarkers } from '../merge/study';
import { buildDeck } from './deck';
import { situate } from './situation';
import type { Slide } from './slide';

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

/** The ranked deck of one conflict of a text. */
export function suggest({ text, index, path, versions, accepted = {} }: SuggestRequest): Slide[] {
  const conflicts = parse(text);
  const source = lineSource(text);
  const study = versions ? new FileHistory(versions).study(conflicts[index], source) : studyMarkers(conflicts[index]);
  const precedents = Object.entries(accepted).map(([at, lines]) => ({
    conflict: conflicts[+at],
    lines,
    sameFile: true,
  }));
  return buildDeck(situate(study, source, path, precedents), 'ranked');
}
