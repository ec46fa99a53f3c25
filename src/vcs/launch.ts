import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';

export const MAX_OUTPUT_BYTES = 64 * 2 ** 20;
const MAX_COMPLAINT_LENGTH = 2000;

/** One run of a program. It is plain data, so that another thread can carry it out. */
export interface Job {
  /** What messages call it, such as `git log`. */
  title: string;
  executable: string;
  args: string[];
  folder: string;
  env: NodeJS.ProcessEnv;
  timeoutMs: number;
  input?: string;
  /** An exit code that means "nothing found" and is no failure. */
  emptyCode?: number;
}

/** Gives what the program printed, or rejects with the cause. */
export type Launch = (job: Job) => Promise<Buffer>;

/** No other code starts a subprocess. */
export const launch: Launch = (job) =>
  new Promise((resolve, reject) => {
    const { title, timeoutMs } = job;
    const child = spawn(job.executable, job.args, { cwd: job.folder, env: job.env, windowsHide: true });
    const chunks: Buffer[] = [];
    let size = 0;
    let complaint = '';

    const stop = (message: string): void => {
      clearTimeout(timer);
      child.kill();
      child.stdout.destroy();
      child.stderr.destroy();
      reject(new Error(message));
    };
    const timer = setTimeout(() => stop(`${title} did not finish in ${timeoutMs / 1000} s.`), timeoutMs);

    child.on('error', (error) => stop(whyNotStarted(job, error)));
    child.stdout.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= MAX_OUTPUT_BYTES) chunks.push(chunk);
      else stop(`${title} printed more than ${MAX_OUTPUT_BYTES / 2 ** 20} MiB.`);
    });
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      complaint = (complaint + chunk).slice(-MAX_COMPLAINT_LENGTH);
    });
    child.on('close', (code, signal) => {
      clearTimeout(timer);
      if (code === 0 || code === job.emptyCode) resolve(Buffer.concat(chunks));
      else reject(new Error(`${title} failed: ${complaint.trim() || (signal ?? `code ${code}`)}`));
    });
    // A tool that exits early breaks the pipe; its exit code tells why.
    child.stdin.on('error', () => undefined).end(job.input);
  });

/** Node reports a missing folder and a missing program alike. */
function whyNotStarted({ executable, folder }: Job, error: NodeJS.ErrnoException): string {
  if (!existsSync(folder)) return `The folder ${folder} no longer exists.`;
  if (error.code === 'ENOENT') return `The program "${executable}" was not found.`;
  return `The program "${executable}" could not be started: ${error.message}`;
}
