import { spawn } from 'node:child_process';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { programPaths } from './platforms';

export const MAX_OUTPUT_BYTES = 64 * 2 ** 20;
const MAX_ERROR_LENGTH = 2000;

/** One run of a program. It is plain data, so that another thread can carry it out. */
export interface Job {
  /** What messages call it, such as `git log`. */
  title: string;
  /** Absolute paths, or names to look up on PATH. The first that exists is run. */
  programs: string[];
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
    const program = findProgram(job.programs, job.env);
    const child = spawn(program, job.args, { cwd: job.folder, env: job.env, windowsHide: true });
    const chunks: Buffer[] = [];
    let size = 0;
    let errorText = '';

    const stop = (message: string): void => {
      clearTimeout(timer);
      child.kill();
      child.stdout.destroy();
      child.stderr.destroy();
      reject(new Error(message));
    };
    const timer = setTimeout(() => stop(`${title} did not finish in ${timeoutMs / 1000} s.`), timeoutMs);

    child.on('error', (error) => stop(whyNotStarted(program, job.folder, error)));
    child.stdout.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= MAX_OUTPUT_BYTES) chunks.push(chunk);
      else stop(`${title} printed more than ${MAX_OUTPUT_BYTES / 2 ** 20} MiB.`);
    });
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      errorText = (errorText + chunk).slice(-MAX_ERROR_LENGTH);
    });
    child.on('close', (code, signal) => {
      clearTimeout(timer);
      if (code === 0 || code === job.emptyCode) resolve(Buffer.concat(chunks));
      else reject(new Error(`${title} failed: ${errorText.trim() || (signal ?? `code ${code}`)}`));
    });
    // A tool that exits early breaks the pipe; its exit code tells why.
    child.stdin.on('error', () => undefined).end(job.input);
  });

/** The absolute path of the first of the programs that exists. */
export function findProgram(programs: string[], env: NodeJS.ProcessEnv): string {
  const paths = programs.flatMap((program) => programPaths(program, env, process.platform));
  // Starting a file that may not be run gives a better message than "not found".
  const found = paths.find(isProgram) ?? paths.find(existsSync);
  if (found === undefined) throw new Error(`The program "${programs[0]}" was not found.`);
  return found;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Node blames the program when it is the folder that is missing. */
function whyNotStarted(program: string, folder: string, error: Error): string {
  if (!existsSync(folder)) return `The folder ${folder} no longer exists.`;
  return `The program "${program}" could not be started: ${error.message}`;
}
