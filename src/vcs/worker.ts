// The thread that `Launcher` starts. The build makes it a bundle of its own.
import { parentPort } from 'node:worker_threads';
import { launch, type Job } from './launch';

export interface Order {
  id: number;
  job: Job;
}

export type Outcome = { id: number } & ({ output: Uint8Array } | { error: Error });

const answer = (outcome: Outcome): void => parentPort?.postMessage(outcome);

parentPort?.on('message', ({ id, job }: Order) => {
  launch(job).then(
    (output) => answer({ id, output }),
    (error: Error) => answer({ id, error }),
  );
});
