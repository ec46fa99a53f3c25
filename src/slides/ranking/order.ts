import { sameLines } from '../../markers/lines';
import type { ConflictAnalysis } from '../../merge/analysis';
import { allCandidates, type Candidate, hasKind } from '../candidates';
import type { Situation } from '../slide';
import { trivialResolution } from '../trivial';
import { describe } from './features';
import { ruleLeader } from './rules';
import { score, type Trees } from './trees';

export interface Scored extends Candidate {
  /** The model's log-odds. */
  score: number;
}

/** All candidates of a conflict, best first. */
export interface Order {
  candidates: Scored[];
  /** Why the first leads whatever its score, if it does. */
  reason?: 'certain' | 'repeated' | 'rule';
}

/** The winner of a bid merge, or else the resolution of a conflict that needs no judgement. */
export function certainLeader<T extends Candidate>(analysis: ConflictAnalysis, candidates: T[]): T | undefined {
  const certain = analysis.winner ? analysis.conflict[analysis.winner] : trivialResolution(analysis);
  return certain && candidates.find(({ lines }) => sameLines(lines, certain));
}

export function withLeader<T>(leader: T | undefined, candidates: T[]): T[] {
  return leader ? [leader, ...candidates.filter((candidate) => candidate !== leader)] : candidates;
}

export function orderCandidates(situation: Situation, trees: Trees): Order {
  const all = allCandidates(situation);
  const candidates = describe(situation, all)
    .map((features, index) => ({ ...all[index], score: score(trees, features) }))
    .sort((a, b) => b.score - a.score);
  const leaders = [
    ['certain', certainLeader(situation.analysis, candidates)],
    ['repeated', candidates.find((candidate) => hasKind(candidate, 'repeated'))],
    ['rule', ruleLeader(situation, candidates)],
  ] as const;
  const [reason, leader] = leaders.find(([, found]) => found) ?? [];
  return { candidates: withLeader(leader, candidates), reason };
}
