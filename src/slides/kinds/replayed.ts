import { splitLines } from '../../markers/lines';
import type { Kind } from './kind';

/** How many tokens before and after an edit must be found with it, tried in this order. */
const CONTEXTS = [
  [4, 4],
  [2, 2],
  [4, 0],
  [0, 4],
  [1, 1],
];
const MIN_CHARACTERS = 4;
const MAX_EDITS = 20;

/** Repeats the second side's small edits wherever the first side has the same words, which follows moved text. */
export const replayed: Kind = {
  name: 'replayed',
  labels: {
    either: 'edits replayed',
    ours: 'their edits replayed on ours',
    theirs: 'our edits replayed on theirs',
  },
  needsBase: true,
  make({ first, second }) {
    if (second.wordEdits().length > MAX_EDITS) return undefined;
    const base = second.baseWords();
    const original = first.lines.map((line) => `${line}\n`).join('');
    let text = original;
    for (const { start, end, tokens } of second.wordEdits()) {
      for (const [back, ahead] of CONTEXTS) {
        const before = base.slice(Math.max(0, start - back), start).join('');
        const after = base.slice(end, end + ahead).join('');
        const old = before + base.slice(start, end).join('') + after;
        const parts = old.trim().length >= MIN_CHARACTERS ? text.split(old, 3) : [];
        if (parts.length !== 2) continue;
        text = parts.join(before + tokens.join('') + after);
        break;
      }
    }
    return text === original ? undefined : splitLines(text);
  },
};
