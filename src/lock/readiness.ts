/** What can keep a file from being marked resolved, in the order in which the user is told. */
const OBSTACLES = [
  /** A tool is writing the file again, which may hold one side meanwhile. */
  'regenerating',
  /** The lock shows a slide in the file. */
  'preview',
  /** VS Code's merge editor has the file. It replaces each conflict with its base, so no marker shows what is open. */
  'mergeEditor',
  /** An earlier lock left a slide in the file, which was never accepted. */
  'storedSlide',
  'conflict',
  'strayMarker',
  /** A conflict stands at its base text, without either side's change, and the user never chose that. */
  'unchosenBase',
  /** A change that merged cleanly is missing, as when the whole file was taken from one side. */
  'lostChange',
] as const;

export type ObstacleKind = (typeof OBSTACLES)[number];

/** For each obstacle that a file has, the first line on which it has it. */
export type FileState = Partial<Record<ObstacleKind, number>>;

export interface Obstacle {
  kind: ObstacleKind;
  line: number;
  /** The user may have the file marked all the same. A slide on show has to be accepted or quit first. */
  canOverrule: boolean;
}

/** Undefined if the file is ready. `overruled` holds what the user has been asked about, and has dismissed. */
export function findObstacle(state: FileState, overruled: readonly ObstacleKind[] = []): Obstacle | undefined {
  for (const kind of OBSTACLES) {
    const line = state[kind];
    const canOverrule = kind !== 'preview' && kind !== 'regenerating';
    if (line !== undefined && !(canOverrule && overruled.includes(kind))) return { kind, line, canOverrule };
  }
  return undefined;
}
