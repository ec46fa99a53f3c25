import { lineSource, withoutBom } from '../markers/lines';
import { parse } from '../markers/parse';
import { FileHistory } from '../merge/history';
import { analyzeMarkers } from '../merge/analysis';
import { buildDeck } from './deck';
import { fromSlide } from './shown';
import { situate } from './situation';
import type { Precedent, Situation, Slide } from './slide';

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

function isString(value: unknown): boolean {
  return typeof value === 'string';
}

/** Other extensions call this from JavaScript, where nothing checks the types. */
function checkTypes(request: SuggestRequest): void {
  if (!isString(request?.text)) throw new TypeError('suggest: `text` must be a string, the whole conflicted file.');
  const { path, versions, accepted } = request;
  if (!isString(path ?? '')) throw new TypeError('suggest: `path` must be a string.');
  if (versions && ![versions.base, versions.ours, versions.theirs].every(isString)) {
    throw new TypeError('suggest: `versions` must hold `base`, `ours` and `theirs`, each a string.');
  }
  const isLines = (lines: unknown): boolean => Array.isArray(lines) && lines.every(isString);
  if (accepted && (typeof accepted !== 'object' || !Object.values(accepted).every(isLines))) {
    throw new TypeError('suggest: `accepted` must give an array of lines for the index of each resolved conflict.');
  }
}

function checkIndex(index: number, count: number, where: string): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  const range = count === 0 ? 'the text has no conflicts' : `the text's conflicts are numbered 0 to ${count - 1}`;
  throw new RangeError(
    `suggest: ${where} is ${typeof index === 'number' ? index : JSON.stringify(index)}, but ${range}.`,
  );
}

export function situationOf(request: SuggestRequest): Situation {
  checkTypes(request);
  const { text, index, path, versions, accepted } = request;
  const conflicts = parse(text);
  checkIndex(index, conflicts.length, '`index`');
  const precedents = Object.entries(accepted ?? {}).flatMap(([key, lines]): Precedent[] => {
    checkIndex(Number(key), conflicts.length, 'a key of `accepted`');
    return Number(key) === index ? [] : [{ conflict: conflicts[Number(key)], lines, sameFile: true }];
  });
  const source = lineSource(withoutBom(text));
  // A copy, since what is learnt from versions is remembered by object and the caller may change theirs.
  const known = versions ? { ...versions } : undefined;
  const analysis = known ? new FileHistory(known).analyze(conflicts[index], source) : analyzeMarkers(conflicts[index]);
  return situate(analysis, source, path ?? undefined, precedents, known);
}

/** The ranked deck of one conflict of a text. */
export function suggest(request: SuggestRequest): Slide[] {
  const situation = situationOf(request);
  // As the editor shows them, which differs only in having a byte-order mark once.
  return buildDeck(situation, 'ranked').map((slide) => ({
    ...slide,
    lines: fromSlide(situation.analysis.conflict, slide).lines,
  }));
}
