import { type Job, launch, type Launch } from './launch';
import type { System } from './repository';

export function notInConflict(path: string): Error {
  return new Error(`The repository records no conflict in ${path}.`);
}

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

type RunOptions = Partial<Pick<Job, 'input' | 'emptyCode' | 'env'>>;

interface ToolOptions {
  /** By default the system's name, looked up on the path. */
  executable?: string;
  timeoutMs?: number;
  launch?: Launch;
}

/** One system's program, run in one folder. */
export class Tool {
  constructor(
    private readonly system: System,
    private readonly folder: string,
    private readonly options: ToolOptions = {},
  ) {}

  async text(args: string[], options?: RunOptions): Promise<string> {
    return (await this.run(args, options)).toString();
  }

  run(args: string[], options: RunOptions = {}): Promise<Buffer> {
    const { system, folder } = this;
    const { executable = system, timeoutMs = TIMEOUT_MS, launch: start = launch } = this.options;
    const { flags, set, unset } = CONDITIONS[system];
    const inherited = Object.entries(process.env).filter(([name]) => !unset.test(name));
    const env = { ...Object.fromEntries(inherited), ...set, ...options.env };
    const title = `${system} ${args[0]}`;
    return start({ ...options, title, executable, args: [...flags, ...args], folder, env, timeoutMs });
  }
}
