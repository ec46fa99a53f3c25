export function holdsAt(lines: readonly string[], start: number, part: readonly string[]): boolean {
  return start >= 0 && start + part.length <= lines.length && part.every((line, at) => line === lines[start + at]);
}

/** Where `part` first stands between `from` and `to`. Knuth-Morris-Pratt, so that repetitive text takes linear time. */
export function findLines(
  lines: readonly string[],
  part: readonly string[],
  from: number,
  to: number,
): number | undefined {
  if (to - from < part.length) return undefined;
  const fallback = new Int32Array(part.length + 1);
  const extend = (matched: number, line: string): number => {
    while (matched > 0 && part[matched] !== line) matched = fallback[matched];
    return part[matched] === line ? matched + 1 : 0;
  };
  for (let at = 1; at < part.length; at++) fallback[at + 1] = extend(fallback[at], part[at]);
  for (let at = from, matched = 0; ; matched = extend(matched, lines[at++])) {
    if (matched === part.length) return at - matched;
    if (at >= to) return undefined;
  }
}
