import { allCandidates, canRank } from '../../../src/slides/candidates';
import type { Features } from '../../../src/slides/ranking/counts';
import { describe } from '../../../src/slides/ranking/features';
import { tally } from '../../../src/slides/text/tally';
import type { Case } from './cases';
import { answerIndex, type Question, questionsOf, withPrecedents } from './questions';

/** The candidates of one conflict, and which was committed. */
export interface Example {
  repository: string;
  candidates: Features[];
  answer: number;
  weight: number;
}

/** The conflicts of one merge tend to be resolved alike, so past this many they count for less. */
const FULL_WEIGHT_CONFLICTS = 4;

/** Each conflict is learnt in several views, so that one model serves whatever is known. */
function* trainingQuestions(cases: Case[]): Generator<Question> {
  const aloneAndInFile = (questions: Question[]): Set<Question> =>
    new Set([...questions, ...withPrecedents(questions, 'file')]);
  yield* aloneAndInFile(questionsOf(cases, { markers: 'diff3', versions: false }));
  yield* withPrecedents(questionsOf(cases, { markers: 'diff3', versions: true }), 'merge');
  yield* aloneAndInFile(questionsOf(cases, { markers: 'twoWay', versions: true }));
  yield* questionsOf(cases, { markers: 'twoWay', versions: false });
}

export function* examplesOf(cases: Case[]): Generator<Example> {
  const conflicts = tally(cases.flatMap(({ merge, diff3 }) => [...diff3.resolutions.keys()].map(() => merge)));
  for (const question of trainingQuestions(cases)) {
    const { source, situation } = question;
    if (!canRank(situation.analysis.conflict)) continue;
    const candidates = allCandidates(situation);
    const answer = answerIndex(question, candidates);
    if (answer < 0) continue;
    const weight = Math.min(1, Math.sqrt(FULL_WEIGHT_CONFLICTS / (conflicts.get(source.merge) ?? 1)));
    yield { repository: source.repository, candidates: describe(situation, candidates), answer, weight };
  }
}
