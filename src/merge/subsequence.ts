/** Some of a sequence's numbered tokens, in order, and where each stands in the whole. */
export interface Subsequence {
  tokens: Int32Array;
  places: Int32Array;
}

export function whole(tokens: Int32Array): Subsequence {
  const places = new Int32Array(tokens.length);
  for (let index = 0; index < places.length; index++) places[index] = index;
  return { tokens, places };
}

export function slice(part: Subsequence, start: number, end: number): Subsequence {
  return { tokens: part.tokens.subarray(start, end), places: part.places.subarray(start, end) };
}

/** A copy with only the tokens whose index passes. They are asked in order. */
export function select(part: Subsequence, passes: (index: number) => boolean): Subsequence {
  const kept = { tokens: new Int32Array(part.tokens.length), places: new Int32Array(part.tokens.length) };
  let length = 0;
  for (let index = 0; index < part.tokens.length; index++) {
    if (!passes(index)) continue;
    kept.tokens[length] = part.tokens[index];
    kept.places[length++] = part.places[index];
  }
  return slice(kept, 0, length);
}
