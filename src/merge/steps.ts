/** Work that yields wherever a caller may pause it, and then gives a result. */
export type Steps<Result = void> = Generator<void, Result, void>;

export function withoutPause<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
