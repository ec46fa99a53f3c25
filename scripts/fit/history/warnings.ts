import { hasWords, wordsIn } from '../../../src/merge/words';
import { harmlessOf, judge } from '../../../src/slides/changes/judge';
import { withoutVersions } from '../../../src/slides/text/versions';
import { answerIndex, type Question } from './questions';

/** Checks the judge on conflicts with a base, by rules that are simpler than its own. Each row is a title and a count. */
export function warningCounts(
  questions: Question[],
  deckOf: (question: Question) => { lines: string[] }[],
): string[][] {
  const counts = { right: [] as boolean[], wrong: [] as boolean[], back: [] as boolean[], lost: [] as boolean[] };
  const linesOf = (lines: string[]): Set<string> => new Set(lines.map((line) => line.trim()).filter(hasWords));
  const wordsOf = (lines: string[]): Set<string> => new Set(lines.map(withoutVersions).flatMap(wordsIn));
  for (const question of questions) {
    const { analysis, surroundings } = question.situation;
    const { conflict } = analysis;
    const [base, deck] = [conflict.base ?? [], deckOf(question)];
    const removed = [...linesOf(base)].filter((line) => conflict.sides.some((side) => !linesOf(side).has(line)));
    deck.forEach(({ lines }, at) => {
      const verdicts = judge(conflict, lines, surroundings).map(({ verdict }) => verdict);
      if (at === 0) counts[answerIndex(question, deck) === 0 ? 'right' : 'wrong'].push(verdicts.includes('dropped'));
      const hasLine = linesOf(lines);
      if (verdicts.every((verdict) => verdict === 'kept')) counts.back.push(removed.some((line) => hasLine.has(line)));
      for (const side of conflict.sides.filter((_, index) => harmlessOf(verdicts[index]))) {
        const known = wordsOf([...base, ...lines]);
        counts.lost.push([...wordsOf(side)].some((word) => !known.has(word)));
      }
    });
  }
  const share = (all: boolean[]): string => {
    const { length } = all.filter(Boolean);
    return `${length} of ${all.length} (${((100 * length) / Math.max(all.length, 1)).toFixed(1)}%)`;
  };
  return [
    ['right first slides that warn', share(counts.right)],
    ['wrong first slides that warn', share(counts.wrong)],
    ['"keeps both" with a line that a side removed', share(counts.back)],
    ['harmless drops that lose a new word, versions aside', share(counts.lost)],
  ];
}
