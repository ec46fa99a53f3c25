import { wordsIn } from '../../merge/words';
import { memoize } from '../once';
import { similarity, tally, type Tally } from '../text/tally';
import type { Edit } from './edit';

/** Lines less alike than this are not taken for two versions of one line. */
const MIN_SIMILARITY = 0.45;
/** An edit with more pairs of old and new lines than this stays whole. */
const MAX_PAIRS = 2500;

/** `read_file2` counts as `read`, `file` and `2`, so that a line is still known after a rename. */
const wordCounts = memoize((line): Tally => {
  const parts = wordsIn(line.toLowerCase().replace(/_|(\d{1,99})/g, ' $1 '));
  return tally(parts.length > 0 ? parts : [line.trim()]);
});

/** The pairs of an old and a new line, in order, that are most alike in all. */
function bestPairs(before: string[], after: string[]): [number, number][] {
  const afterCounts = after.map(wordCounts);
  const width = after.length + 1;
  const best = new Float64Array((before.length + 1) * width);
  for (let i = before.length - 1; i >= 0; i--) {
    const own = wordCounts(before[i]);
    for (let j = after.length - 1; j >= 0; j--) {
      const alike = similarity(own, afterCounts[j]);
      const paired = alike >= MIN_SIMILARITY ? alike + best[(i + 1) * width + j + 1] : 0;
      best[i * width + j] = Math.max(paired, best[(i + 1) * width + j], best[i * width + j + 1]);
    }
  }
  const pairs: [number, number][] = [];
  for (let i = 0, j = 0; i < before.length && j < after.length;) {
    if (best[i * width + j] === best[(i + 1) * width + j]) i++;
    else if (best[i * width + j] === best[i * width + j + 1]) j++;
    else pairs.push([i++, j++]);
  }
  return pairs;
}

/** Splits an edit of lines so that each line that was merely changed has an edit of its own. */
export function pairLines(base: string[], edit: Edit): Edit[] {
  const { start, end, tokens } = edit;
  const size = (end - start) * tokens.length;
  if (size <= 1 || size > MAX_PAIRS) return [edit];
  const edits: Edit[] = [];
  let [from, taken] = [start, 0];
  const advance = (to: number, upTo: number): void => {
    if (to > from || upTo > taken) edits.push({ start: from, end: to, tokens: tokens.slice(taken, upTo) });
    [from, taken] = [to, upTo];
  };
  for (const [i, j] of bestPairs(base.slice(start, end), tokens)) {
    advance(start + i, j);
    advance(start + i + 1, j + 1);
  }
  advance(end, tokens.length);
  return edits;
}

export function changesOneLine({ start, end, tokens }: Edit): boolean {
  return end - start === 1 && tokens.length === 1;
}

/** Splits an edit into a deletion of each old line and an insertion after them, unless it changes just one line. */
export function takeApart(edit: Edit): Edit[] {
  if (changesOneLine(edit)) return [edit];
  const { start, end, tokens } = edit;
  const edits: Edit[] = [];
  for (let line = start; line < end; line++) edits.push({ start: line, end: line + 1, tokens: [] });
  return tokens.length > 0 ? [...edits, { start: end, end, tokens }] : edits;
}
