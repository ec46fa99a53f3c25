import { firstWhere } from '../markers/search';

/** Positions in two sequences that hold the same token. Both lists rise. */
export interface Pairs {
  a: number[];
  b: number[];
}

const ABSENT = -1;
const REPEATED = -2;
const RUN = 16;

/** The longest rising chain of the tokens that occur once in each sequence. All tokens are below `kinds`. */
export function uniqueTokens(a: Int32Array, b: Int32Array, kinds: number): Pairs {
  const inA = onlyPlaces(a, kinds);
  const inB = onlyPlaces(b, kinds);
  const pairs: Pairs = { a: [], b: [] };
  for (let index = 0; index < a.length; index++) {
    if (inA[a[index]] < 0 || inB[a[index]] < 0) continue;
    pairs.a.push(index);
    pairs.b.push(inB[a[index]]);
  }
  return longestChain(pairs);
}

/** Repetitive text has no unique token, but mostly has unique runs of them. */
export function uniqueRuns(a: Int32Array, b: Int32Array): Pairs {
  const kinds = 8 * (a.length + b.length) + 1;
  const chain = uniqueTokens(hashRuns(a, kinds), hashRuns(b, kinds), kinds);
  const isTrue = (_: number, index: number): boolean => {
    for (let step = 0; step < RUN; step++) if (a[chain.a[index] + step] !== b[chain.b[index] + step]) return false;
    return true;
  };
  return { a: chain.a.filter(isTrue), b: chain.b.filter(isTrue) };
}

function hashRuns(tokens: Int32Array, kinds: number): Int32Array {
  const hashes = new Int32Array(Math.max(tokens.length - RUN + 1, 0));
  for (let start = 0; start < hashes.length; start++) {
    let hash = 0;
    for (let step = 0; step < RUN; step++) hash = Math.imul(hash + tokens[start + step] + 1, 0x2f0b4c47);
    hashes[start] = (hash >>> 1) % kinds;
  }
  return hashes;
}

function onlyPlaces(tokens: Int32Array, kinds: number): Int32Array {
  const places = new Int32Array(kinds).fill(ABSENT);
  for (let index = 0; index < tokens.length; index++) {
    places[tokens[index]] = places[tokens[index]] === ABSENT ? index : REPEATED;
  }
  return places;
}

/** Patience sorting: `tops[n]` ends the best chain of n + 1 pairs so far. */
function longestChain({ a, b }: Pairs): Pairs {
  const tops: number[] = [];
  const previous = new Int32Array(b.length);
  for (let index = 0; index < b.length; index++) {
    const extendsLongest = tops.length === 0 || b[tops[tops.length - 1]] < b[index];
    const pile = extendsLongest ? tops.length : firstWhere(tops.length, (top) => b[tops[top]] > b[index]);
    previous[index] = pile === 0 ? ABSENT : tops[pile - 1];
    tops[pile] = index;
  }
  const chain: Pairs = { a: [], b: [] };
  for (let index = tops.at(-1) ?? ABSENT; index !== ABSENT; index = previous[index]) {
    chain.a.push(a[index]);
    chain.b.push(b[index]);
  }
  return { a: chain.a.reverse(), b: chain.b.reverse() };
}
