import { sameLines } from '../../../src/markers/lines';
import { allCandidates, canRank } from '../../../src/slides/candidates';
import { describe } from '../../../src/slides/ranking/features';
import type { Features } from '../../../src/slides/ranking/scene';
import { tally } from '../../../src/slides/text/tally';
import type { Case } from './cases';
import { questionsOf, type View } from './questions';

/** The candidates of one conflict, and which was committed. */
export interface Example {
  repository: string;
  candidates: Features[];
  answer: number;
  weight: number;
}

/** Each conflict is learnt in several views, so that one model serves whatever is known. */
const VIEWS: View[] = [
  { markers: 'diff3', versions: false, precedents: 'none' },
  { markers: 'diff3', versions: false, precedents: 'file' },
  { markers: 'diff3', versions: true, precedents: 'merge' },
  { markers: 'twoWay', versions: true, precedents: 'none' },
  { markers: 'twoWay', versions: true, precedents: 'file' },
  { markers: 'twoWay', versions: false, precedents: 'none' },
];
/** The conflicts of one merge tend to be resolved alike, so past this many they count for less. */
const FULL_WEIGHT_CONFLICTS = 4;

export function* examplesOf(cases: Case[]): Generator<Example> {
  const conflicts = tally(cases.flatMap(({ merge, diff3 }) => [...diff3.resolutions.keys()].map(() => merge)));
  for (const view of VIEWS) {
    for (const { source, situation, answer: lines } of questionsOf(cases, view)) {
      const learntAlready = view.precedents === 'file' && situation.precedents.length === 0;
      if (learntAlready || !canRank(situation.analysis.conflict)) continue;
      const candidates = allCandidates(situation);
      const answer = candidates.findIndex((candidate) => sameLines(candidate.lines, lines));
      if (answer < 0) continue;
      const weight = Math.min(1, Math.sqrt(FULL_WEIGHT_CONFLICTS / (conflicts.get(source.merge) ?? 1)));
      yield { repository: source.repository, candidates: describe(situation, candidates), answer, weight };
    }
  }
}
