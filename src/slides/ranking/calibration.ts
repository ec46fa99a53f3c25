import type { Situation } from '../slide';
import type { Features } from './counts';
import type { Order } from './order';

/** A weight for each input of `calibrationInputs`. */
export type Weights = Record<string, number>;
/** The weights for each `calibrationGroup`. */
export type Calibration = Record<string, Weights>;

/** Scores this near the best are weighed apart from lower ones: a close call says less than a clear one. */
const CLOSE_CALL = 1;

/** How far scores can be trusted depends on whether a base is known, and other resolutions. */
export function calibrationGroup({ analysis, precedents }: Situation): string {
  return `${analysis.conflict.base ? 'base' : 'no base'}, ${precedents.length > 0 ? 'precedents' : 'no precedents'}`;
}

/**
 * The trees' scores assume that some candidate is right, and so are too sure. Likelihoods come from a second, linear
 * model, whose outcomes are each candidate and, last, that none of them is committed. These are their inputs.
 */
export function calibrationInputs({ analysis: { conflict } }: Situation, { candidates, reason }: Order): Features[] {
  const best = Math.max(...candidates.map(({ score }) => score));
  const inputs = candidates.map(({ score }): Features => {
    return { closeScore: Math.max(score - best, -CLOSE_CALL), lowScore: Math.min(score - best + CLOSE_CALL, 0) };
  });
  if (reason) inputs[0] = { [`${reason}Leads`]: 1 };
  const bestChance = Math.max(...softmax(candidates.map(({ score }) => score)));
  const none = {
    none: 1,
    // The first grows as the best candidate's chance falls to 0, and the second falls as it nears 1.
    noneByDoubt: -Math.log(bestChance),
    noneByRivals: Math.log(1.001 - bestChance),
    noneBySize: Math.log(1 + Math.min(conflict.ours.length, conflict.theirs.length)),
    noneByCandidates: Math.log(candidates.length),
  };
  return [...inputs, none];
}

export function softmax(logOdds: number[]): number[] {
  const odds = logOdds.map(Math.exp);
  const sum = odds.reduce((a, b) => a + b);
  return odds.map((each) => each / sum);
}

/** For each candidate, how often such a one is committed. None is likelier than one before it. */
export function likelihoods(situation: Situation, order: Order, calibration: Calibration): number[] {
  const weights = calibration[calibrationGroup(situation)] ?? {};
  const weigh = (inputs: Features): number =>
    Object.entries(inputs).reduce((sum, [name, value]) => sum + (weights[name] ?? 0) * value, 0);
  const [first, ...others] = calibrationInputs(situation, order).map(weigh);
  // The best score weighs 0, and a leader that was chosen by other means must not weigh less.
  return softmax([Math.max(first, 0), ...others]).slice(0, -1);
}
