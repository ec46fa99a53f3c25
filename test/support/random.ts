/** Park and Miller's generator, from 0 to 1. The same seed gives the same numbers on every run. */
export function randomNumbers(seed: number) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}
