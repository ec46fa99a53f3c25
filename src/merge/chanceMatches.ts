import { type Subsequence, select } from './subsequence';

const REACH = 100;
const MAX_COMMON = 1024;

/**
 * A blank line or a brace in the middle of a rewritten passage matches only by chance, and would cut one change in
 * two. Like git, this sets aside a token that is common in the other sequence where it stands among tokens that the
 * other lacks, if these outnumber the common ones by more than three to one.
 */
export function withoutChanceMatches(
  part: Subsequence,
  ownLength: number,
  other: Int32Array,
  kinds: number,
): Subsequence {
  const { tokens } = part;
  const counts = new Int32Array(kinds);
  for (let index = 0; index < other.length; index++) counts[other[index]]++;
  const common = Math.min(2 ** Math.ceil(Math.log2(ownLength + 1) / 2), MAX_COMMON);

  const lackingBefore = new Int32Array(tokens.length + 1);
  for (let index = 0; index < tokens.length; index++) {
    lackingBefore[index + 1] = lackingBefore[index] + (counts[tokens[index]] === 0 ? 1 : 0);
  }
  const isOrdinary = (index: number): boolean => counts[tokens[index]] > 0 && counts[tokens[index]] < common;

  // The passage without ordinary tokens that holds the token in hand.
  let start = 0;
  let end = 0;
  return select(part, (index) => {
    if (isOrdinary(index)) start = index + 1;
    if (counts[tokens[index]] < common) return true;
    end = Math.max(end, index);
    while (end < tokens.length && !isOrdinary(end)) end++;
    const from = Math.max(index - REACH, start);
    const to = Math.min(index + REACH + 1, end);
    const before = lackingBefore[index] - lackingBefore[from];
    const after = lackingBefore[to] - lackingBefore[index];
    // Git counts the token itself twice.
    const commonAround = to - from - before - after + 1;
    return before === 0 || after === 0 || before + after <= 3 * commonAround;
  });
}
