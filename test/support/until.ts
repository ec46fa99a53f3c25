import { deepStrictEqual } from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

export const PATIENCE_MS = 20_000;

/** Polls until `probe` gives something truthy without throwing, and returns it. Out of time, it throws the last error. */
export async function until<T>(probe: () => T | Promise<T>, timeout = PATIENCE_MS): Promise<NonNullable<T>> {
  const deadline = Date.now() + timeout;
  for (;;) {
    try {
      const value = await probe();
      if (value) return value;
      throw new Error(`Still ${String(value)} after ${timeout} ms: ${probe}`);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(50);
  }
}

/** Polls until `probe` gives `expected`. Out of time, it fails with the difference. */
export async function untilEqual<T>(probe: () => T | Promise<T>, expected: T, timeout?: number): Promise<void> {
  await until(async () => {
    deepStrictEqual(await probe(), expected);
    return true;
  }, timeout);
}
