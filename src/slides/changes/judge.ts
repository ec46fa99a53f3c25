// The one judge of what a text keeps of each side's changes. Slides, views, tools and the review all ask it.
import type { Side } from '../../markers/conflict';
import { characterCount, sameLines } from '../../markers/lines';
import { type Steps, withoutPause } from '../../merge/steps';
import { novelLines } from '../novel';
import type { Slide } from '../slide';
import type { Surroundings } from './layout';
import { LineCounts } from './lineCounts';
import { baseOf, type SideChange, sideChanges, type Sides } from './sideChanges';
import { type Harmless, type Loss, type Outcome, outcomes, type Verdict } from './outcomes';

export type { Harmless, Loss, Verdict };

/** What a text keeps of one side. */
export interface Judgement {
  /** The worst of the verdicts. */
  verdict: Verdict;
  /** One for each of the side's changes; undefined for an unchanged line. */
  verdicts: (Verdict | undefined)[];
  /** The first real loss. */
  loss?: Loss;
  /** The lines that `verdict` is about: those that are missing, or else those that are back. */
  lines: string[];
}

/** Past this many characters in a conflict, lines are only counted, and no drop is harmless. */
const MAX_CHARACTERS = 30_000;
const WORST_FIRST: Verdict[] = ['dropped', 'lower version', 'already there', 'layout', 'kept'];

const known = new WeakMap<Sides, WeakMap<string[], Judgement[]>>();

function isLarge({ sides, base }: Sides, text: string[]): boolean {
  return characterCount([...sides, base ?? []].flat()) > MAX_CHARACTERS || characterCount(text) > MAX_CHARACTERS;
}

function sumUp(changes: SideChange[], found: (Outcome | undefined)[]): Judgement {
  const verdicts = found.map((outcome) => (typeof outcome === 'object' ? 'dropped' : outcome));
  const verdict = WORST_FIRST.find((each) => verdicts.includes(each)) ?? 'kept';
  const losses = found.filter((outcome) => typeof outcome === 'object');
  const concerned = verdict === 'kept' ? [] : changes.filter((_, at) => verdicts[at] === verdict);
  const missing = concerned.flatMap(({ after }) => after);
  return {
    verdict,
    verdicts,
    loss: losses.find(({ text }) => /\w/.test(text)) ?? losses.at(0),
    lines: missing.length > 0 ? missing : concerned.flatMap(({ before }) => before),
  };
}

/** Comparing so many lines in order would keep the first slide waiting. */
function judgeByCounts(conflict: Sides, index: number, text: string[]): Judgement {
  const [side, base] = [conflict.sides[index], baseOf(conflict, index)];
  const counts = new LineCounts(conflict, index, text, (line) => line);
  const [missing, back] = [side.filter((line) => counts.lacks(line)), base.filter((line) => counts.hasBack(line))];
  const lines = missing.length > 0 ? missing : back;
  const isReordered = counts.onlyReorders() && !sameLines(side, base) && !sameLines(side, text);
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
      : withoutPause(sideChanges(conflict)).map((changes, index, all) =>
          sumUp(changes, outcomes(conflict, all, index, text, surroundings)),
        ));
  known.set(conflict, byText.set(text, judgements));
  return judgements;
}

export function* judgeInSteps(conflict: Sides, text: string[], surroundings: Surroundings): Steps<Judgement[]> {
  const sides = yield* sideChanges(conflict);
  const judgements = judge(conflict, text, surroundings);
  if (!isLarge(conflict, text)) return judgements;
  return judgements.map((judgement, index) => {
    const lost = new Set(judgement.lines);
    const isLost = ({ before, after }: SideChange): boolean =>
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
    if (verdict !== 'kept' && verdict !== 'dropped') harmless = { ...harmless, [side]: verdict };
  }
  return { drops, ...(harmless && { harmless }), novel: novelLines(conflict, lines) };
}
