import { joinWords } from '../../merge/words';
import type { Change } from '../edits/change';
import { type Edit, mergeEdits } from '../edits/edit';
import { firstWins } from '../edits/merges';
import type { Kind } from './kind';

/** A side's edits, except for changes of layout within text that the other side rewrote. */
function editsToKeep(change: Change, other: Change): Edit[] {
  const rewritten = new Uint8Array(change.spacedBase().length);
  for (const { start, end } of other.spacedEdits().wording) rewritten.fill(1, start, end);
  const { wording, layout } = change.spacedEdits();
  return [...wording, ...layout.filter((edit) => !rewritten[edit.start])];
}

/** Merges words and white space separately, which carries a change over the other side's wrapping or reformatting. */
export const layout: Kind = {
  name: 'layout',
  labels: {
    either: 'words and layout merged',
    ours: 'words and layout merged, ours wins',
    theirs: 'words and layout merged, theirs wins',
  },
  needsBase: true,
  make({ first, second }) {
    const tokens = mergeEdits(first.spacedBase(), editsToKeep(first, second), editsToKeep(second, first), firstWins);
    return tokens && joinWords(tokens);
  },
};
