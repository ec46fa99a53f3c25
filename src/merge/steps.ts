/** Long work as a generator. Each `yield` is a place where the caller may pause, to keep the editor responsive. */
export type Steps<Result = void> = Generator<void, Result, void>;

export function withoutPause<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
