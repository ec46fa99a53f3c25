export const MAX_CONFLICTS = 200_000;
export const MAX_MARKERS = 2_000_000;
export const MAX_READINGS = 100;
