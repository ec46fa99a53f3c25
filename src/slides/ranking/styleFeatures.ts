import { onceForEach } from '../once';
import { indentOf, isBlank } from '../text/shape';
import { type Features, type Passage, type Scene, share } from './scene';

/** Only so many lines above, and as many below, show the style. */
const REACH = 60;

/** Each word or mark with the next, and the space between them. */
function phrasesIn(line: string): string[] {
  const words = line.trimStart().match(/ ?(?:\w{1,200}|\S)/g) ?? [];
  return words.map((word, at) => word + (words[at + 1] ?? '\n'));
}

/** Makes the function that tells how much a candidate is written like the text around it. */
export function styleFeatures({ above, below, ours, theirs }: Scene): (passage: Passage) => Features {
  const cut = onceForEach(phrasesIn);
  const phrasesOf = (lines: string[]): Set<string> => {
    const phrases = new Set<string>();
    for (const line of lines) for (const phrase of cut(line)) phrases.add(phrase);
    return phrases;
  };
  const near = [...above.slice(-REACH), ...below.slice(0, REACH)];
  const usual = phrasesOf(near);
  const indents = new Set(near.map(indentOf));
  const [ourPhrases, theirPhrases] = [phrasesOf(ours.lines), phrasesOf(theirs.lines)];
  return ({ lines }) => {
    const disputed = [...phrasesOf(lines)].filter((phrase) => !ourPhrases.has(phrase) || !theirPhrases.has(phrase));
    const familiar = disputed.filter((phrase) => usual.has(phrase)).length;
    return {
      familiar: share(familiar, disputed.length),
      unfamiliar: disputed.length - 2 * familiar,
      coined: disputed.filter((phrase) => !ourPhrases.has(phrase) && !theirPhrases.has(phrase) && !usual.has(phrase))
        .length,
      oddIndents: lines.filter((line) => !isBlank(line) && !indents.has(indentOf(line))).length,
      trailingSpaces: lines.filter((line) => line !== line.trimEnd()).length,
    };
  };
}
