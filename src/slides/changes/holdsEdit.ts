// Whether a later version of a line still has an edit that a side made to it.
import { diffArrays } from 'diff';
import { wordsIn } from '../../merge/words';
import { isBlank, isComment } from '../text/shape';
import { overlap, surplus, tally, total } from '../text/tally';
import { tokensOf } from '../text/tokens';

/** One line, or one text that was wrapped anew: in the base, as a side left it, and in the text that is judged. */
export type LineVersions = [before: string[], after: string[], now: string[]];

/** Texts that are further apart than this many tokens count as unrelated. */
const MAX_DISTANCE = 200;
const MIN_SHARE_LEFT = 0.6;

const isSeparator = (token: string): boolean => /^[()[\]{},;]$/.test(token);

/** Unlike in `wordsAndMarks`, a version is one token, so that `1.2` is not taken to be part of `1.2.3`. */
export function wholeTokens(lines: string[]): string[] {
  return tokensOf(lines).filter((token) => !isBlank(token));
}

/** How many tokens have to be removed and added to turn one into the other. */
function distance(from: string[], to: string[]): number {
  const parts = diffArrays(from, to, { maxEditLength: MAX_DISTANCE });
  return parts?.reduce((sum, { added, removed, count }) => sum + (added || removed ? count : 0), 0) ?? NaN;
}

/** Going from `before` to `now` by way of `after` is no detour, so no step of the edit was taken back. */
function isOnTheWay([before, after, now]: LineVersions): boolean {
  return distance(before, after) + distance(after, now) === distance(before, now);
}

/** Each version is given as its tokens. */
export function holdsEdit(versions: LineVersions): boolean {
  if (isOnTheWay(versions)) return true;
  // Brackets and commas match others by chance: removing one name from a list and adding another leaves as many commas.
  const [before, after, now] = versions.map((tokens) => tokens.filter((token) => !isSeparator(token)));
  const [added, missing] = [versions[0], versions[2]].map((tokens) => surplus(tally(versions[1]), tally(tokens)));
  const lost = [...missing.keys()].filter((token) => added.has(token));
  const endsAlike = versions[0].at(-1) === versions[1].at(-1) || versions[1].at(-1) === versions[2].at(-1);
  const hasSeparators = endsAlike && lost.every((token) => token === ',' && now.length < after.length);
  return hasSeparators && distance(before, after) > 0 && isOnTheWay([before, after, now]);
}

/** The text between spaces, brackets and commas, and those brackets and commas. */
function partsOf(lines: string[]): string[] {
  return lines.join(' ').match(/[()[\]{},;]|[^\s()[\]{},;]+/g) ?? [];
}

/** `now` has the edit's new words as they were: not `>=` for `>`, `not a` for `a`, `2 * 60` for `2`, or in a comment. */
export function holdsEditUnaltered(versions: LineVersions): boolean {
  const [before, after, now] = versions.map(partsOf);
  const isOperator = (part = ''): boolean => /^([-+*/%!&|?]+|not|and|or)$/.test(part);
  const isAsWritten = (part: string, at: number): boolean =>
    now.some(
      (found, index) =>
        found === part &&
        [-1, 1].every((step) => now[index + step] === after[at + step] || !isOperator(now[index + step])),
    );
  // Words that an edit only removed are also missing from a line that was written anew.
  const [old, wanted, found] = versions.map((lines) => tally(lines.flatMap(wordsIn)));
  if (surplus(wanted, old).size === 0 && overlap(wanted, found) < MIN_SHARE_LEFT * total(wanted)) return false;
  const [isWanted, isFound] = [versions[1], versions[2]].map((lines) => lines.every(isComment));
  return (
    isWanted === isFound &&
    after.every((part, at) => isSeparator(part) || before.includes(part) || isAsWritten(part, at))
  );
}
