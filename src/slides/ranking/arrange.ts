import { sameLines } from '../../markers/lines';
import type { ConflictAnalysis } from '../../merge/analysis';
import { type Candidate, hasKind } from '../candidates';
import { trivialResolution } from '../trivial';

const MAX_SLIDES = 10;

/** The lower, the surer of a place in the deck. */
function claim(candidate: Candidate): number {
  if (candidate.origins.some(({ name }) => ['ours', 'theirs', 'base', 'proposal'].includes(name))) return 0;
  return hasKind(candidate, 'side') ? 1 : 2;
}

/** Cuts candidates, given best first, down to a deck. Cases that histories hold too few of to learn from go by rule. */
export function arrange(analysis: ConflictAnalysis, candidates: Candidate[]): Candidate[] {
  const trivial = trivialResolution(analysis);
  const ordered = new Set([
    ...candidates.filter(({ lines }) => trivial && sameLines(lines, trivial)),
    ...candidates.filter((candidate) => hasKind(candidate, 'repeated')),
    ...candidates,
  ]);
  const kept = new Set([...ordered].sort((a, b) => claim(a) - claim(b)).slice(0, MAX_SLIDES));
  return [...ordered].filter((candidate) => kept.has(candidate));
}
