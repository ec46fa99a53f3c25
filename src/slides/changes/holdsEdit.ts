// Whether a later version of a line still has an edit that a side made to it.
import { diffArrays } from 'diff';
import { isBlank, isComment } from '../text/shape';
import { surplus, tally } from '../text/tally';
import { tokensOf } from '../text/tokens';

/** One line, or one text that was wrapped anew: in the base, as a side left it, and in the text that is judged. */
export type Stages = [before: string[], after: string[], now: string[]];

/** Texts that are further apart than this many tokens count as unrelated. */
const MAX_DISTANCE = 200;

const isSeparator = (token: string): boolean => /^[()[\]{},;]$/.test(token);

export function wordsAndMarks(lines: string[]): string[] {
  return tokensOf(lines).filter((token) => !isBlank(token));
}

/** How many tokens have to be removed and added to turn one into the other. */
function distance(from: string[], to: string[]): number {
  const parts = diffArrays(from, to, { maxEditLength: MAX_DISTANCE });
  return parts?.reduce((sum, { added, removed, count }) => sum + (added || removed ? count : 0), 0) ?? NaN;
}

/** Going from `before` to `now` by way of `after` is no detour, so no step of the edit was taken back. */
function isOnTheWay([before, after, now]: Stages): boolean {
  return distance(before, after) + distance(after, now) === distance(before, now);
}

/** The stages are given as tokens. */
export function holdsEdit(stages: Stages): boolean {
  if (isOnTheWay(stages)) return true;
  // Brackets and commas match others by chance: removing one name from a list and adding another leaves as many commas.
  const [before, after, now] = stages.map((tokens) => tokens.filter((token) => !isSeparator(token)));
  const [added, missing] = [stages[0], stages[2]].map((tokens) => surplus(tally(stages[1]), tally(tokens)));
  const lost = [...missing.keys()].filter((token) => added.has(token));
  const endsAlike = stages[0].at(-1) === stages[1].at(-1) || stages[1].at(-1) === stages[2].at(-1);
  const hasSeparators = endsAlike && lost.every((token) => token === ',' && now.length < after.length);
  return hasSeparators && distance(before, after) > 0 && isOnTheWay([before, after, now]);
}

/** `now` has the edit's new words just as they were: not as `>=` for `>`, `!ready` for `ready`, or inside a comment. */
export function holdsEditUnaltered(stages: Stages): boolean {
  const [before, after, now] = stages.map((lines) => new Set(lines.join(' ').split(/[\s()[\]{},;]+/)));
  const [isWanted, isFound] = [stages[1], stages[2]].map((lines) => lines.every(isComment));
  return isWanted === isFound && [...after].every((part) => part === '' || before.has(part) || now.has(part));
}
