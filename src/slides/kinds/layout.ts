import { joinWords } from '../../merge/words';
import type { Change } from '../edits/change';
import { firstWins } from '../edits/merges';
import { type Edit, weave } from '../edits/weave';
import type { Kind } from './kind';

/** A side's edits, but for changes of layout within text that the other side rewrote. */
function editsBeside(change: Change, other: Change): Edit[] {
  const rewritten = new Uint8Array(change.spacedBase().length);
  for (const { start, end } of other.spacedEdits().wording) rewritten.fill(1, start, end);
  const { wording, layout } = change.spacedEdits();
  return [...wording, ...layout.filter((edit) => !rewritten[edit.start])];
}

/** Merges wording and layout apart, which carries a change over the other side's wrapping or reformatting. */
export const layout: Kind = {
  name: 'layout',
  labels: {
    either: 'words and layout merged',
    ours: 'words and layout merged, ours wins',
    theirs: 'words and layout merged, theirs wins',
  },
  needsBase: true,
  make({ first, second }) {
    const tokens = weave(first.spacedBase(), editsBeside(first, second), editsBeside(second, first), firstWins);
    return tokens && joinWords(tokens);
  },
};
