// The thread that `Launcher` starts. The build makes it a bundle of its own.
import { parentPort } from 'node:worker_threads';
import { launch, type Job } from './launch';

export interface JobRequest {
  id: number;
  job: Job;
}

export type JobResponse = { id: number } & ({ output: Uint8Array } | { error: Error });

const answer = (response: JobResponse): void => parentPort?.postMessage(response);

parentPort?.on('message', ({ id, job }: JobRequest) => {
  launch(job).then(
    (output) => answer({ id, output }),
    (error: Error) => answer({ id, error }),
  );
});
