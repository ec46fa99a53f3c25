export const USUAL_SIZE = 7;

/** A run of one sign that starts a line and is followed by a label or by nothing. */
export interface Marker {
  line: number;
  sign: string;
  size: number;
  label: string;
  /** Set where the marker is glued to the end of a content line: the length of that content. */
  column?: number;
}

export const DARCS_OPENER = 'v v v v v v v';
export const DARCS_CLOSER = '^ ^ ^ ^ ^ ^ ^';

const SIGNS = new Uint8Array(128);
for (const sign of '<>=|-+%\\#*v^') SIGNS[sign.charCodeAt(0)] = 1;

/** A quick test that rules out nearly every line of a text without cutting it out. */
export function mayStartMarker(text: string, offset: number, shortest: number): boolean {
  const code = text.charCodeAt(offset);
  if (!(code < SIGNS.length) || SIGNS[code] === 0) return false;
  // The third character repeats the first in Darcs's spaced markers too.
  return shortest < 3 || text.charCodeAt(offset + 2) === code;
}

export function readMarker(content: string, line: number): Marker | undefined {
  const sign = content[0];
  if (sign === 'v' || sign === '^') {
    return content === DARCS_OPENER || content === DARCS_CLOSER
      ? { line, sign, size: USUAL_SIZE, label: '' }
      : undefined;
  }
  const size = leadingRun(content);
  if (size < content.length && content[size] !== ' ' && content[size] !== '\t') return undefined;
  const label = content.slice(size + 1);
  return { line, sign, size, label: label.trim() === '' ? '' : label };
}

/** How many times the first character of a line is repeated at its start. */
export function leadingRun(content: string): number {
  const code = content.charCodeAt(0);
  let size = 0;
  while (size < content.length && content.charCodeAt(size) === code) size++;
  return size;
}

export function spell(sign: string, size: number, label?: string): string {
  return sign.repeat(size) + (label ? ` ${label}` : '');
}
