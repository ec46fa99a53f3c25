import { findProgram, type Job, launch, type Launch } from './launch';
import { utf8Locale } from './platforms';
import type { System } from './repository';

export function notInConflict(path: string): Error {
  return new Error(`The repository records no conflict in ${path}.`);
}

const TIMEOUT_MS = 30_000;

/** Flags and variables that stop each tool from prompting, using the network, or changing its output by settings. */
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
    // With a null store, the lfs extension cannot download what it lacks.
    flags: ['--noninteractive', '--color=never', '--pager=never', '--config=lfs.url=null://'],
    set: { HGPLAIN: '1', HGENCODING: 'utf-8' },
    unset: /^HGPLAINEXCEPT$/,
  },
  svn: {
    flags: ['--non-interactive'],
    // Subversion reads and prints paths in the locale's encoding.
    set: { LC_ALL: utf8Locale(process.platform) },
    unset: /^LANGUAGE$/,
  },
  jj: { flags: ['--no-pager', '--color=never'], set: {}, unset: /^JJ_(LOG|TRACE)$/ },
};

type RunOptions = Partial<Pick<Job, 'input' | 'emptyCode' | 'env'>>;

/**
 * Each system's program, as a path or a name, or several to try in order. By default it is the system's name. An
 * entry is read for every run, so a getter can follow a setting.
 */
export type Programs = Partial<Record<System, string | string[]>>;

interface ToolOptions {
  programs?: Programs;
  /** Added to the environment of every run. */
  env?: NodeJS.ProcessEnv;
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

  /** A system's program, run in the same way and with these variables besides. */
  other(system: System, env: NodeJS.ProcessEnv): Tool {
    return new Tool(system, this.folder, { ...this.options, env: { ...this.options.env, ...env } });
  }

  /** The absolute path that `run` would start, for a command that runs in the user's terminal. */
  program(): string {
    return findProgram(this.programs(), process.env);
  }

  async text(args: string[], options?: RunOptions): Promise<string> {
    return (await this.run(args, options)).toString();
  }

  run(args: string[], options: RunOptions = {}): Promise<Buffer> {
    const { system, folder } = this;
    const { timeoutMs = TIMEOUT_MS, launch: start = launch } = this.options;
    const programs = this.programs();
    const { flags, set, unset } = CONDITIONS[system];
    const inherited = Object.entries(process.env).filter(([name]) => !unset.test(name));
    const env = { ...Object.fromEntries(inherited), ...set, ...this.options.env, ...options.env };
    const title = `${system} ${args[0]}`;
    return start({ ...options, title, programs, args: [...flags, ...args], folder, env, timeoutMs });
  }

  private programs(): string[] {
    return [this.options.programs?.[this.system] ?? this.system].flat();
  }
}
