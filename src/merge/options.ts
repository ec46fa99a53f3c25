const STYLES = ['merge', 'diff3', 'zdiff3', 'mergediff'] as const;
const FAVORS = ['ours', 'theirs', 'union'] as const;
const LABELS = ['ours', 'base', 'theirs'] as const;
const OPTIONS = ['style', 'minimal', 'favor', 'labels', 'markerSize'] as const;
const MAX_MARKER_SIZE = 1000;

export interface MergeOptions {
  /** `merge` by default, the only style without a base section. */
  style?: (typeof STYLES)[number];
  /** Takes the lines that both sides share out of each conflict. Not with a base section. */
  minimal?: boolean;
  /** Resolves every conflict to one side, or to ours and then theirs. */
  favor?: (typeof FAVORS)[number];
  /** `ours`, `base` and `theirs` by default. */
  labels?: { ours?: string; base?: string; theirs?: string };
  /** 7 by default, or more where a line of a conflict looks like a marker of that size. */
  markerSize?: number;
}

/** Other extensions call `merge` from plain JavaScript, so nothing here relies on the types. */
export function checkArguments(texts: Record<string, unknown>, options: MergeOptions): void {
  for (const [name, text] of Object.entries(texts)) expect(typeof text === 'string', name, 'a string', text);
  checkKeys('options', options, OPTIONS);
  const { style = 'merge', minimal = false, favor, labels = {}, markerSize } = options;
  expect(STYLES.includes(style), 'style', oneOf(STYLES), style);
  expect(typeof minimal === 'boolean', 'minimal', 'true or false', minimal);
  expect(favor === undefined || FAVORS.includes(favor), 'favor', oneOf(FAVORS), favor);
  checkKeys('labels', labels, LABELS);
  for (const [name, label] of Object.entries<unknown>(labels)) {
    expect(label === undefined || typeof label === 'string', `labels.${name}`, 'a string', label);
  }
  if (markerSize !== undefined) {
    const valid = Number.isInteger(markerSize) && markerSize >= 1 && markerSize <= MAX_MARKER_SIZE;
    expect(valid, 'markerSize', `a whole number from 1 to ${MAX_MARKER_SIZE}`, markerSize);
  }
  if (minimal && style !== 'merge') {
    throw new TypeError(
      `Cannot merge: minimal does not go with the ${style} style, because part of a conflict has no base of its own.`,
    );
  }
}

function checkKeys(name: string, value: object, known: readonly string[]): void {
  expect(typeof value === 'object' && value !== null && !Array.isArray(value), name, 'an object', value);
  for (const key of Object.keys(value)) expect(known.includes(key), `a key of ${name}`, oneOf(known), key);
}

function expect(holds: boolean, name: string, wanted: string, value: unknown): void {
  if (!holds) throw new TypeError(`Cannot merge: ${name} must be ${wanted}, not ${describeValue(value)}.`);
}

function oneOf(words: readonly string[]): string {
  return `one of ${words.join(', ')}`;
}

export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number' || typeof value === 'boolean' || value === null || value === undefined) {
    return String(value);
  }
  return Array.isArray(value) ? 'an array' : `a value of type ${typeof value}`;
}
