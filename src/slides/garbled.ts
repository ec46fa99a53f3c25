import type { Conflict } from '../markers/conflict';
import { wordsIn } from '../merge/words';

const PAIRS = ['()', '[]', '{}', '<>'];
const QUOTES = ['"', "'", '`'];
const PADDING = /\S {2,}\S/;

function count(text: string, mark: string): number {
  return text.split(mark).length - 1;
}

/** For each kind of bracket and quote, whether the text leaves one without its partner. */
function unpaired(text: string): boolean[] {
  return [
    ...PAIRS.map(([open, close]) => count(text, open) !== count(text, close)),
    ...QUOTES.map((quote) => count(text, quote) % 2 === 1),
  ];
}

/**
 * Makes the test for a merge that no person would write: it glues words together, doubles a space, or leaves a bracket
 * or quote open, where no section does. `mayRename` allows names from elsewhere in the file.
 */
export function garbledTest(
  { ours, theirs, base }: Conflict,
  around: string[],
): (lines: string[], mayRename: boolean) => boolean {
  const sections = [ours, theirs, base ?? []].map((lines) => lines.join('\n'));
  const written = new Set([ours, theirs, base ?? [], around].flat());
  const words = new Set(sections.flatMap(wordsIn));
  const unpairedBefore = sections.map(unpaired);
  const isPadded = sections.some((text) => PADDING.test(text));
  return (lines, mayRename) => {
    const fresh = lines.filter((line) => !written.has(line)).join('\n');
    if (!mayRename && wordsIn(fresh).some((word) => !words.has(word))) return true;
    if (!isPadded && PADDING.test(fresh)) return true;
    return unpaired(lines.join('\n')).some((isOpen, at) => isOpen && !unpairedBefore.some((each) => each[at]));
  };
}
