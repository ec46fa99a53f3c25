import { Worker } from 'node:worker_threads';
import type { Launch } from './launch';
import type { Order, Outcome } from './worker';

/**
 * Runs programs from a worker thread, which starts with the first. Starting a process blocks its thread until the
 * child has been scheduled, and on a busy machine that can take over 100 ms.
 */
export class Launcher {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (outcome: Outcome) => void>();
  private orders = 0;

  /** `script` is `worker.ts`, built. */
  constructor(private readonly script: string) {}

  readonly launch: Launch = async (job) => {
    const order: Order = { id: this.orders++, job };
    (this.worker ??= this.start()).postMessage(order);
    const outcome = await new Promise<Outcome>((resolve) => this.waiting.set(order.id, resolve));
    this.waiting.delete(order.id);
    if ('error' in outcome) throw outcome.error;
    const { buffer, byteOffset, length } = outcome.output;
    return Buffer.from(buffer, byteOffset, length);
  };

  dispose(): void {
    void this.worker?.terminate();
  }

  private start(): Worker {
    let cause = 'it was stopped';
    return new Worker(this.script)
      .on('message', (outcome: Outcome) => this.waiting.get(outcome.id)?.(outcome))
      .on('error', (error) => (cause = error.message))
      .on('exit', () => {
        this.worker = undefined;
        const error = new Error(`The thread that runs version control tools ended: ${cause}`);
        for (const [id, settle] of this.waiting) settle({ id, error });
      });
  }
}
