export interface Edges {
  head: number;
  tail: number;
}

/** How many lines all versions share at their start and, of the rest, at their end. */
export function sharedEdges(versions: string[][]): Edges {
  const [first] = versions;
  const shortest = versions.reduce((least, lines) => Math.min(least, lines.length), Infinity);
  let head = 0;
  while (head < shortest && versions.every((lines) => lines[head] === first[head])) head++;
  let tail = 0;
  while (head + tail < shortest && versions.every((lines) => lines.at(-1 - tail) === first.at(-1 - tail))) tail++;
  return { head, tail };
}
