import { lineSource, sameLines, withoutBom } from '../../../src/markers/lines';
import { parse } from '../../../src/markers/parse';
import { analyzeMarkers } from '../../../src/merge/analysis';
import { FileHistory } from '../../../src/merge/history';
import { situate } from '../../../src/slides/situation';
import type { Precedent, Situation } from '../../../src/slides/slide';
import type { Case } from './cases';

/** What the ranking is shown of a conflict: which markers, and whether the whole files too. */
export interface View {
  markers: 'diff3' | 'twoWay';
  versions: boolean;
}

/** One conflict in one view, and what was committed for it. */
export interface Question {
  source: Case;
  situation: Situation;
  answer: string[];
}

/** Where the committed resolution stands among some slides, or -1. */
export function answerIndex({ answer }: Question, slides: { lines: string[] }[]): number {
  return slides.findIndex(({ lines }) => sameLines(lines, answer));
}

/** Every conflict whose resolution is known, with nothing known of other resolutions. */
export function questionsOf(cases: Case[], view: View): Question[] {
  return cases.flatMap((source) => {
    const { text, resolutions } = source[view.markers];
    const [conflicts, lines] = [parse(text), lineSource(withoutBom(text))];
    const versions = view.versions ? source.versions : undefined;
    const history = versions && new FileHistory(versions);
    return [...resolutions].map(([index, answer]) => {
      const analysis = history?.analyze(conflicts[index], lines) ?? analyzeMarkers(conflicts[index]);
      return { source, situation: situate(analysis, lines, source.path, [], versions), answer };
    });
  });
}

/** The same questions, knowing the earlier answers in the file or the merge. One that has none stays the same object. */
export function withPrecedents(questions: Question[], scope: 'file' | 'merge'): Question[] {
  const asked = new Map<Case | string, Question[]>();
  return questions.map((question) => {
    const key = scope === 'file' ? question.source : question.source.merge;
    const earlier = asked.get(key) ?? [];
    asked.set(key, [...earlier, question]);
    const precedents = earlier.map(({ source, situation, answer }): Precedent => {
      return { conflict: situation.analysis.conflict, lines: answer, sameFile: source === question.source };
    });
    return earlier.length === 0 ? question : { ...question, situation: { ...question.situation, precedents } };
  });
}
