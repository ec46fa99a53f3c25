import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import type { System } from './repository';

export function notInConflict(path: string): Error {
  return new Error(`The repository records no conflict in ${path}.`);
}

export const MAX_OUTPUT_BYTES = 64 * 2 ** 20;
const MAX_COMPLAINT_LENGTH = 2000;
const TIMEOUT_MS = 30_000;

/** What keeps each tool quiet, offline and deaf to the user's settings. */
const CONDITIONS: Record<System, { flags: string[]; set: NodeJS.ProcessEnv; unset: RegExp }> = {
  git: {
    flags: [
      '--no-pager',
      '--literal-pathspecs',
      '--no-optional-locks',
      '-c',
      'core.fsmonitor=',
      '-c',
      'log.diffMerges=separate',
    ],
    // With no protocol allowed, a partial clone cannot fetch what it lacks.
    set: { GIT_ALLOW_PROTOCOL: '', GIT_TERMINAL_PROMPT: '0', LC_ALL: 'C' },
    // An editor started by `git mergetool` or a hook inherits variables that point at one repository.
    unset: /^GIT_(DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|PREFIX|DIFF_OPTS|\w+_PATHSPECS)$/,
  },
  hg: {
    flags: ['--noninteractive', '--color=never', '--pager=never'],
    set: { HGPLAIN: '1', HGENCODING: 'utf-8' },
    unset: /^HGPLAINEXCEPT$/,
  },
  svn: {
    flags: ['--non-interactive'],
    // Subversion reads and prints paths in the locale's encoding.
    set: { LC_ALL: process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8' },
    unset: /^LANGUAGE$/,
  },
};

interface RunOptions {
  input?: string;
  /** An exit code that means "nothing found" and is no failure. */
  emptyCode?: number;
  env?: NodeJS.ProcessEnv;
}

/** Starting a process blocks while the host is forked, so each start gets a turn of the event loop to itself. */
let lastStart = Promise.resolve();

/** One system's program, run in one folder. No other code starts a subprocess. */
export class Tool {
  constructor(
    private readonly system: System,
    private readonly folder: string,
    private readonly executable: string = system,
    private readonly timeoutMs = TIMEOUT_MS,
  ) {}

  async text(args: string[], options?: RunOptions): Promise<string> {
    return (await this.run(args, options)).toString();
  }

  async run(args: string[], options: RunOptions = {}): Promise<Buffer> {
    await (lastStart = lastStart.then(() => setImmediate()));
    const { flags, set, unset } = CONDITIONS[this.system];
    const inherited = Object.entries(process.env).filter(([name]) => !unset.test(name));
    const env = { ...Object.fromEntries(inherited), ...set, ...options.env };
    const command = `${this.system} ${args[0]}`;

    return new Promise((resolve, reject) => {
      const child = spawn(this.executable, [...flags, ...args], { cwd: this.folder, env, windowsHide: true });
      const chunks: Buffer[] = [];
      let size = 0;
      let complaint = '';

      const stop = (error: Error): void => {
        clearTimeout(timer);
        child.kill();
        child.stdout.destroy();
        child.stderr.destroy();
        reject(error);
      };
      const timer = setTimeout(
        () => stop(new Error(`${command} did not finish in ${this.timeoutMs / 1000} s.`)),
        this.timeoutMs,
      );

      child.on('error', (error) => stop(this.startError(error)));
      child.stdout.on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size <= MAX_OUTPUT_BYTES) chunks.push(chunk);
        else stop(new Error(`${command} printed more than ${MAX_OUTPUT_BYTES / 2 ** 20} MiB.`));
      });
      child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
        complaint = (complaint + chunk).slice(-MAX_COMPLAINT_LENGTH);
      });
      child.on('close', (code, signal) => {
        clearTimeout(timer);
        if (code === 0 || code === options.emptyCode) resolve(Buffer.concat(chunks));
        else reject(new Error(`${command} failed: ${complaint.trim() || (signal ?? `code ${code}`)}`));
      });
      // A tool that exits early breaks the pipe; its exit code tells why.
      child.stdin.on('error', () => undefined).end(options.input);
    });
  }

  /** Node reports a missing folder and a missing program alike. */
  private startError(error: NodeJS.ErrnoException): Error {
    if (!existsSync(this.folder)) return new Error(`The folder ${this.folder} no longer exists.`);
    if (error.code === 'ENOENT') return new Error(`The program "${this.executable}" was not found.`);
    return new Error(`The program "${this.executable}" could not be started: ${error.message}`);
  }
}
