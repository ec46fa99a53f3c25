import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Steps } from '../../merge/steps';
import { report } from './messages';

/** Runs a task once for any number of requests, at the earliest time that one of them asked for. */
export class Debouncer implements vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;
  private due = Infinity;

  constructor(
    private readonly task: () => void,
    private readonly delay: number,
  ) {}

  request(delay: number = this.delay): void {
    if (Date.now() + delay >= this.due) return;
    this.dispose();
    this.due = Date.now() + delay;
    this.timer = setTimeout(() => this.flush(), delay);
  }

  /** Runs the task now, if it was requested. */
  flush(): void {
    if (this.due === Infinity) return;
    this.dispose();
    try {
      this.task();
    } catch (error) {
      report(error);
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.due = Infinity;
  }
}

/** Waits for the work, but for no longer than this. */
export async function atMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)))]);
  clearTimeout(timer);
}

/** For what VS Code does by itself and announces with no event of its own. False if the time ran out. */
export async function waitUntil(milliseconds: number, holds: () => boolean | Promise<boolean>): Promise<boolean> {
  for (const deadline = Date.now() + milliseconds; !(await holds()); await sleep(50)) {
    if (Date.now() >= deadline) return false;
  }
  return true;
}

/** Awaited between the steps of long work. It lets the extension host do other work, and throws if the user cancelled. */
export type Pause = () => Promise<void>;

const SLICE_MS = 10;
const PROGRESS_AFTER_MS = 500;

export function pacer(): Pause {
  let since = Date.now();
  return async () => {
    if (Date.now() - since < SLICE_MS) return;
    await setImmediate();
    since = Date.now();
  };
}

/** Runs work to its end, with pauses in which keys are served. */
export async function inSteps<Result>(steps: Steps<Result>): Promise<Result> {
  for (const pause = pacer(); ; await pause()) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Says in the status bar what is going on, if the work takes more than a moment. */
export function withStatus<T>(title: string, work: () => Promise<T>): Thenable<T> {
  return vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title }, work);
}

/** Runs work that may be long. If it is, a progress notification appears, with a Cancel button. */
export async function cancellable<T>(
  title: string,
  work: (pause: Pause, token: vscode.CancellationToken) => Promise<T>,
): Promise<T> {
  const cancellation = new vscode.CancellationTokenSource();
  const yieldToHost = pacer();
  const result = work(async () => {
    await yieldToHost();
    if (cancellation.token.isCancellationRequested) throw new vscode.CancellationError();
  }, cancellation.token);
  const timer = setTimeout(() => {
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    void vscode.window.withProgress(options, (_, token) => {
      token.onCancellationRequested(() => cancellation.cancel());
      return result.catch(() => undefined);
    });
  }, PROGRESS_AFTER_MS);
  try {
    return await result;
  } finally {
    clearTimeout(timer);
    cancellation.dispose();
  }
}
