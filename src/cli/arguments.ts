import { parseArgs } from 'node:util';

export const HELP = `Review merges, and resolve their conflicts, in the repository of the current folder.

  conflict-slides review                the merge, rebase or pick in progress
  conflict-slides review COMMIT         a merge commit
  conflict-slides review A..B           every merge commit in a range
  conflict-slides review --rebase       the rebase that last finished on this branch
  conflict-slides review [COMMIT] --ours REV --theirs REV [--base REV]
                                        any commit, by default HEAD, as the merge of two others
  conflict-slides list                  the conflicted files
  conflict-slides show PATH [INDEX]     a conflict, from 0, with its base, its slides and its id
  conflict-slides resolve PATH --id ID (--slide N | --stdin)
                                        replace that conflict in the file; nothing is staged

Options
  --fail-on KINDS   the findings that make review exit with 1: some of markers, lost,
                    outside, novel and dropped, or none. The default is markers,lost
  --json            print JSON
  --help, --version

Exit codes: 0 passed or done, 1 the review failed, 2 the work could not be done.

Examples
  conflict-slides review origin/main..HEAD --fail-on markers,lost,outside
  conflict-slides review --ours HEAD^ --theirs topic               # a squash of topic
  conflict-slides review --ours HEAD^ --theirs fix --base fix^     # a cherry-pick of fix
  conflict-slides show src/cart.js
  echo 'total += tax;' | conflict-slides resolve src/cart.js --id ID --stdin`;

const OPTIONS = {
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
  rebase: { type: 'boolean' },
  ours: { type: 'string' },
  theirs: { type: 'string' },
  base: { type: 'string' },
  'fail-on': { type: 'string' },
  id: { type: 'string' },
  slide: { type: 'string' },
  stdin: { type: 'boolean' },
} as const;

export type Options = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

export function usageError(problem: string): Error {
  return new Error(`${problem} See conflict-slides --help.`);
}

export function readArguments(args: string[]): { words: string[]; options: Options } {
  try {
    const { positionals, values } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    return { words: positionals, options: values };
  } catch (error) {
    // Node's later sentences are about its own parser.
    throw usageError(`${(error as Error).message.split(/\.\s/, 1)[0].replace(/\.$/, '')}.`);
  }
}

export function wholeNumber(name: string, text: string): number {
  if (!/^\d+$/.test(text)) throw usageError(`${name} must be a whole number, not "${text}".`);
  return Number(text);
}
