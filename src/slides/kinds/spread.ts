import { sameLines } from '../../markers/lines';
import type { Change } from '../edits/change';
import type { Kind } from './kind';

const MAX_EDITS = 60;
const MAX_TOKENS = 6;
const MIN_CHARACTERS = 3;

/** A side's small edits within lines, each with the token on either side of it: the old text and the new. */
function substitutionsOf(change: Change): Map<string, string> {
  const base = change.baseWords();
  const neighbour = (at: number): string => (base[at] === '\n' ? '' : (base[at] ?? ''));
  const substitutions = new Map<string, string>();
  for (const { start, end, tokens } of change.wordEdits()) {
    const versions = [base.slice(start, end), tokens];
    if (versions.some((words) => words.length > MAX_TOKENS || words.includes('\n'))) continue;
    const [old, fresh] = versions.map((words) => neighbour(start - 1) + words.join('') + neighbour(end));
    if (old.trim().length >= MIN_CHARACTERS && fresh.trim() !== '') substitutions.set(old, fresh);
  }
  return substitutions;
}

/** In one pass, which leaves alone what already has the new text and never edits the result of an edit. */
function substituter(substitutions: Map<string, string>): (line: string) => string {
  const texts = [...substitutions].flat().sort((a, b) => b.length - a.length);
  const pattern = new RegExp(texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'), 'g');
  return (line) => line.replace(pattern, (found) => substitutions.get(found) ?? found);
}

/** Merges, and makes the first side's small edits in the second's new lines too: a prefix, or an added argument. */
export const spread: Kind = {
  name: 'spread',
  labels: {
    either: 'merged, edits repeated in new lines',
    ours: 'merged, our edits repeated in their lines',
    theirs: 'merged, their edits repeated in our lines',
  },
  needsBase: true,
  make(input) {
    const { base, first } = input;
    const merged = input.merged();
    if (!merged || first.wordEdits().length > MAX_EDITS) return undefined;
    const substitutions = substitutionsOf(first);
    if (substitutions.size === 0) return undefined;
    const known = new Set([...base, ...first.lines]);
    const substitute = substituter(substitutions);
    const lines = merged.map((line) => (known.has(line) ? line : substitute(line)));
    return sameLines(lines, merged) ? undefined : lines;
  },
};
