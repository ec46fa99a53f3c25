import { joinWords } from '../../merge/words';
import { newerLine } from '../text/versions';
import { Change } from './change';
import { bothInTurn, type Clash, type Settle, weave } from './weave';

export const firstWins: Settle = ({ first }) => first;
export const giveUp: Settle = () => undefined;

export function mergeWords(first: Change, second: Change, settle: Settle): string[] | undefined {
  const words = weave(first.baseWords(), first.wordEdits(), second.wordEdits(), settle);
  return words && joinWords(words);
}

/** Settles a clash of lines by the higher version number, or else by its words. */
export function settleInside({ base, first, second }: Clash, settleWords: Settle): string[] | undefined {
  const newer = first.length === 1 && second.length === 1 ? newerLine(first[0], second[0]) : undefined;
  return newer ? [newer] : mergeWords(new Change(base, first), new Change(base, second), settleWords);
}

/** Keeps both insertions, lets a deletion win, and merges the words of a line that both changed. */
export const settleEveryEdit: Settle = (clash) => {
  if (clash.base.length === 0) return bothInTurn(clash.first, clash.second);
  return clash.first.length === 0 || clash.second.length === 0 ? [] : settleInside(clash, firstWins);
};

export function mergeEveryEdit(first: Change, second: Change): string[] | undefined {
  return weave(first.base, first.singleEdits(), second.singleEdits(), settleEveryEdit);
}
