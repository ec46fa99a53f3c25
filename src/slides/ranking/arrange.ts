import { sameLines } from '../../markers/lines';
import type { Candidate } from '../candidates';
import type { Situation } from '../slide';
import { trivialResolution } from '../trivial';

const MAX_SLIDES = 10;
const ALWAYS = ['side', 'base', 'proposal'];

/** The lines that lead whatever the model says, the surest first. Conflicts like these are too rare to learn from. */
function leaders({ study, precedents }: Situation): (string[] | undefined)[] {
  const { conflict, winner } = study;
  const repeated = precedents.findLast(
    ({ conflict: other }) => sameLines(other.ours, conflict.ours) && sameLines(other.theirs, conflict.theirs),
  );
  return [winner && conflict[winner], trivialResolution(study), repeated?.lines];
}

/** The best candidates, best first, with room kept for those that every deck has. */
export function arrange(situation: Situation, candidates: Candidate[], scores: number[]): Candidate[] {
  const byScore = [...candidates.keys()].sort((a, b) => scores[b] - scores[a]).map((index) => candidates[index]);
  const leading = leaders(situation).flatMap((lines) =>
    candidates.filter((each) => lines && sameLines(each.lines, lines)),
  );
  const ordered = [...new Set([...leading, ...byScore])];
  const required = ordered.filter(({ origins }) => origins.some(({ kind }) => ALWAYS.includes(kind)));
  let room = MAX_SLIDES - required.length;
  return ordered.filter((candidate) => required.includes(candidate) || room-- > 0);
}
