/** A slide's likelihood in words, the surest first. */
export const LIKELIHOOD_BANDS = ['very likely', 'likely', 'possible', 'unlikely'] as const;
export type LikelihoodBand = (typeof LIKELIHOOD_BANDS)[number];

export function likelihoodBand(likelihood: number): LikelihoodBand {
  if (likelihood >= 0.8) return 'very likely';
  if (likelihood >= 0.5) return 'likely';
  return likelihood >= 0.15 ? 'possible' : 'unlikely';
}
