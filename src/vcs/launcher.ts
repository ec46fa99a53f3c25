import { Worker } from 'node:worker_threads';
import { launch, type Launch } from './launch';
import type { JobRequest, JobResponse } from './worker';

/**
 * Runs programs from a worker thread, which starts with the first. Starting a process blocks its thread until the
 * child has been scheduled, and on a busy machine that can take over 100 ms.
 */
export class Launcher {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (response: JobResponse) => void>();
  private nextId = 0;

  /** `script` is `worker.ts`, built. */
  constructor(
    private readonly script: string,
    private readonly platform = process.platform,
  ) {}

  readonly launch: Launch = async (job) => {
    // On Windows, a program that another thread starts at the same moment, such as a language server, inherits the
    // tool's pipes. The tool's output would then not end before that program does.
    if (this.platform === 'win32') return launch(job);
    const request: JobRequest = { id: this.nextId++, job };
    (this.worker ??= this.start()).postMessage(request);
    const response = await new Promise<JobResponse>((resolve) => this.waiting.set(request.id, resolve));
    this.waiting.delete(request.id);
    if ('error' in response) throw response.error;
    const { buffer, byteOffset, length } = response.output;
    return Buffer.from(buffer, byteOffset, length);
  };

  dispose(): void {
    void this.worker?.terminate();
  }

  private start(): Worker {
    let cause = 'it was stopped';
    return new Worker(this.script)
      .on('message', (response: JobResponse) => this.waiting.get(response.id)?.(response))
      .on('error', (error) => (cause = error.message))
      .on('exit', () => {
        this.worker = undefined;
        const error = new Error(`The thread that runs version control tools ended: ${cause}`);
        for (const [id, respond] of this.waiting) respond({ id, error });
      });
  }
}
