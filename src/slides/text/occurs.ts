/** Whether the lines, cut into words by `split`, have a word more than `times` times. Only lines that may are cut. */
export function occursMoreThan(
  times: number,
  word: string,
  lines: string[],
  split: (line: string) => string[],
): boolean {
  let count = 0;
  for (const line of lines) {
    if (line.includes(word)) count += split(line).filter((other) => other === word).length;
    if (count > times) return true;
  }
  return false;
}
