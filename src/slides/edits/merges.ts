import { joinWords } from '../../merge/words';
import { newerLine } from '../text/versions';
import { Change } from './change';
import { bothInTurn, mergeEdits, type Overlap, type OverlapRule } from './edit';

export const firstWins: OverlapRule = ({ first }) => first;
export const giveUp: OverlapRule = () => undefined;

export function mergeWords(first: Change, second: Change, onOverlap: OverlapRule): string[] | undefined {
  const words = mergeEdits(first.baseWords(), first.wordEdits(), second.wordEdits(), onOverlap);
  return words && joinWords(words);
}

/** Merges an overlap of lines by the higher version number, or else by its words. */
export function mergeInside({ base, first, second }: Overlap, forWords: OverlapRule): string[] | undefined {
  const newer = first.length === 1 && second.length === 1 ? newerLine(first[0], second[0]) : undefined;
  return newer ? [newer] : mergeWords(new Change(base, first), new Change(base, second), forWords);
}

/** Keeps both insertions, lets a deletion win, and merges the words of a line that both changed. */
export const keepEveryEdit: OverlapRule = (overlap) => {
  if (overlap.base.length === 0) return bothInTurn(overlap.first, overlap.second);
  return overlap.first.length === 0 || overlap.second.length === 0 ? [] : mergeInside(overlap, firstWins);
};

export function mergeEveryEdit(first: Change, second: Change): string[] | undefined {
  return mergeEdits(first.base, first.singleEdits(), second.singleEdits(), keepEveryEdit);
}
