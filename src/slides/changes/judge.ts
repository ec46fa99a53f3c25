// The one judge of what a text keeps of each side's changes. Slides, views, tools and the review all ask it.
import type { Side } from '../../markers/conflict';
import { characterCount, sameLines } from '../../markers/lines';
import { type Steps, withoutPause } from '../../merge/steps';
import { hasWords } from '../../merge/words';
import { novelLines } from '../novel';
import { lazy } from '../once';
import type { Slide } from '../slide';
import { surplus, tally } from '../text/tally';
import type { Surroundings } from './layout';
import { followNeighbours, type LineChange } from './lineChanges';
import { LineCounts } from './lineCounts';
import { baseOf, ownChanges, type Sides } from './sideChanges';
import { type Harmless, type FirstLoss, type Outcome, outcomes, type Verdict } from './outcomes';

export type { Harmless, FirstLoss, Verdict };

/** What a text keeps of one side. */
export interface Judgement {
  /** The worst of the verdicts. */
  verdict: Verdict;
  /** One for each of the side's changes; undefined for an unchanged line. */
  verdicts: (Verdict | undefined)[];
  /** The first real loss. */
  loss?: FirstLoss;
  /** The lines that `verdict` is about: those that are missing, or else those that are back. */
  lines: string[];
}

/** Past this many characters in a conflict, lines are only counted, and no drop is harmless. */
const MAX_CHARACTERS = 30_000;
const WORST_FIRST: Harmless[] = ['lower version', 'already there', 'layout'];

const known = new WeakMap<Sides, WeakMap<string[], Judgement[]>>();

export function harmlessOf(verdict: Verdict): Harmless | undefined {
  return verdict === 'kept' || verdict === 'dropped' ? undefined : verdict;
}

function isLarge({ sides, base }: Sides, text: string[]): boolean {
  return characterCount([...sides, base ?? []].flat()) > MAX_CHARACTERS || characterCount(text) > MAX_CHARACTERS;
}

/** A deck asks only for the verdict, which the first loss settles. The rest is worked out for the slide on screen. */
function sumUp(changes: LineChange[], found: (() => Outcome | undefined)[]): Judgement {
  const isLoss = (outcome: Outcome | undefined): outcome is FirstLoss => typeof outcome === 'object';
  const all = lazy(() => found.map((outcome) => outcome()));
  const verdict = found.some((outcome) => isLoss(outcome()))
    ? 'dropped'
    : (WORST_FIRST.find((each) => all().includes(each)) ?? 'kept');
  const verdicts = lazy(() => {
    // A blank line or a bracket is lost with the block that it belongs to.
    const followed = followNeighbours(changes, all());
    return all().map((outcome, at) => (isLoss(outcome) || isLoss(followed[at]) ? 'dropped' : outcome));
  });
  return {
    verdict,
    get verdicts() {
      return verdicts();
    },
    get loss() {
      const losses = all().filter(isLoss);
      return losses.find(({ text }) => hasWords(text)) ?? losses.at(0);
    },
    get lines() {
      const concerned = verdict === 'kept' ? [] : changes.filter((_, at) => verdicts()[at] === verdict);
      const missing = concerned.flatMap(({ after }) => after);
      return missing.length > 0 ? missing : concerned.flatMap(({ before }) => before);
    },
  };
}

/** Comparing so many lines in order would keep the first slide waiting. */
function judgeByCounts(conflict: Sides, index: number, text: string[]): Judgement {
  const [side, base] = [conflict.sides[index], baseOf(conflict, index)];
  const counts = new LineCounts(conflict, index, text, (line) => line);
  const removed = surplus(tally(base), tally(side));
  const missing = side.filter((line) => counts.lacks(line));
  const back = [...removed.keys()].filter((line) => counts.hasExtra(line));
  const lines = missing.length > 0 ? missing : back;
  const isReordered =
    removed.size === 0 && side.length === base.length && !sameLines(side, base) && !sameLines(side, text);
  if (lines.length === 0 && !isReordered) return { verdict: 'kept', verdicts: [], lines };
  const kind = isReordered ? 'order' : missing.length > 0 ? 'missing' : 'back';
  return { verdict: 'dropped', verdicts: [], loss: { kind, text: (lines.at(0) ?? side[0]).trim() }, lines };
}

/** One judgement for each side. Those of a large conflict have no `verdicts`, which `judgeInSteps` adds. */
export function judge(conflict: Sides, text: string[], surroundings: Surroundings): Judgement[] {
  const byText = known.get(conflict) ?? new WeakMap<string[], Judgement[]>();
  const judgements =
    byText.get(text) ??
    (isLarge(conflict, text)
      ? conflict.sides.map((_, index) => judgeByCounts(conflict, index, text))
      : withoutPause(ownChanges(conflict)).map((changes, index, all) =>
          sumUp(changes, outcomes(conflict, all, index, text, surroundings)),
        ));
  known.set(conflict, byText.set(text, judgements));
  return judgements;
}

export function* judgeInSteps(conflict: Sides, text: string[], surroundings: Surroundings): Steps<Judgement[]> {
  const sides = yield* ownChanges(conflict);
  const judgements = judge(conflict, text, surroundings);
  if (!isLarge(conflict, text)) return judgements;
  return judgements.map((judgement, index) => {
    const lost = new Set(judgement.lines);
    const isLost = ({ before, after }: LineChange): boolean =>
      judgement.loss?.kind === 'order' || [...before, ...after].some((line) => lost.has(line));
    const verdicts = sides[index].map((change) =>
      change.kind === 'same' ? undefined : isLost(change) ? 'dropped' : 'kept',
    );
    return { ...judgement, verdicts };
  });
}

/** What a slide with these lines says about them. */
export function assess(
  conflict: Sides,
  lines: string[],
  surroundings: Surroundings,
): Pick<Slide, 'drops' | 'harmless' | 'novel'> {
  const judgements = judge(conflict, lines, surroundings);
  const drops: Side[] = [];
  let harmless: Slide['harmless'];
  for (const [index, side] of (['ours', 'theirs'] as const).entries()) {
    const { verdict } = judgements[index];
    if (verdict !== 'kept') drops.push(side);
    if (harmlessOf(verdict)) harmless = { ...harmless, [side]: verdict };
  }
  return { drops, ...(harmless && { harmless }), novel: novelLines(conflict, lines) };
}
