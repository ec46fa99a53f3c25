import { splitWords } from '../../merge/words';
import { memoize } from '../once';
import { type ConflictCounts, type CountedLines, type Features, share } from './counts';

/** The style is read from this many lines above the conflict, and as many below. */
const CONTEXT_LINES = 60;

/** Each word or mark with the next, and the space between them. */
function phrasesIn(line: string): string[] {
  const words = splitWords([line.trim()]).flatMap((token, at, all) =>
    /^[ \t]/.test(token) ? [] : (/^[ \t]/.test(all[at - 1] ?? '') ? ' ' : '') + token,
  );
  return words.slice(1).map((word, at) => words[at] + word);
}

/** Makes the function that tells how much a candidate is written like the text around it. */
export function styleFeatures({ above, below, ours, theirs }: ConflictCounts): (slide: CountedLines) => Features {
  const cut = memoize(phrasesIn);
  const phrasesOf = (lines: string[]): Set<string> => {
    const phrases = new Set<string>();
    for (const line of lines) for (const phrase of cut(line)) phrases.add(phrase);
    return phrases;
  };
  const near = [...above.slice(-CONTEXT_LINES), ...below.slice(0, CONTEXT_LINES)];
  const usual = phrasesOf(near);
  const [ourPhrases, theirPhrases] = [phrasesOf(ours.lines), phrasesOf(theirs.lines)];
  return ({ lines }) => {
    const differing = [...phrasesOf(lines)].filter((phrase) => !ourPhrases.has(phrase) || !theirPhrases.has(phrase));
    const familiar = differing.filter((phrase) => usual.has(phrase)).length;
    return {
      familiar: share(familiar, differing.length),
      unfamiliar: differing.length - 2 * familiar,
    };
  };
}
