/** Whether a word occurs more than `times` times. To save time, `split` is run only on lines that contain its text. */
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
