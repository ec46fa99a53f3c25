import type { Step, Steps } from '../repository';
import type { Tool } from '../tool';
import type { Progress } from './operation';

/** The commands that carry on, skip or give up an operation, as things stand now. */
export async function stepsOf(git: Tool, progress: Progress): Promise<Steps> {
  const { operation, command, incoming, rebase } = progress;
  // `true` accepts the prepared message as it is. Git runs an editor through its own shell, on Windows too.
  const env: Step['env'] = rebase?.rewords ? {} : { GIT_EDITOR: 'true' };
  const step = (...args: string[]): Step => ({ executable: git.program(), args, env });
  const reset = step('reset', '--merge');

  if (operation.kind === 'stash')
    return { continue: step('stash', 'drop', operation.names.theirs ?? ''), abort: reset };
  const commit = step('commit', '--no-edit', '--cleanup=strip');
  if (command === 'merge') return { continue: commit, abort: step('merge', '--abort') };
  if (!command) return {};

  const isEmpty = !(await differsFromHead(git, '--cached'));
  if (command === 'squash') return { continue: isEmpty ? { ...reset, dropsCommit: true } : commit, abort: reset };

  const steps = {
    continue: step(command, '--continue'),
    skip: step(command, '--skip'),
    abort: step(command, '--abort'),
  };
  // With no commit under way there is none to skip.
  if (!incoming && command !== 'am') return { continue: steps.continue, abort: steps.abort };
  if (isEmpty && incoming?.applied !== 'merged') {
    // The merge backend drops an empty commit by itself. `rebase --skip` would also discard edits that are not staged.
    const goesOn = rebase && (rebase.backend === 'merge' || (await differsFromHead(git)));
    return { ...steps, continue: { ...(goesOn ? steps.continue : steps.skip), dropsCommit: true } };
  }
  const ownCommit = await commitKeepingMessage(git, progress);
  if (!ownCommit) return steps;
  const hasMore = rebase ?? operation.position;
  const alias = `alias.continue-${command}=!git ${ownCommit.join(' ')} && git ${command} --continue`;
  return { ...steps, continue: hasMore ? step('-c', alias, `continue-${command}`) : step(...ownCommit) };
}

async function differsFromHead(git: Tool, ...flags: string[]): Promise<boolean> {
  return (await git.text(['diff-index', '--name-only', ...flags, 'HEAD', '--'])) !== '';
}

/**
 * The arguments of a `git commit`, where `--continue` would spoil the message. It strips a commit's own lines that
 * start with `#`, such as the subject "#12 Fix", and under some settings it keeps its own comments.
 */
async function commitKeepingMessage(git: Tool, { incoming, rebase }: Progress): Promise<string[] | undefined> {
  const amends = rebase?.current === 's' || rebase?.current === 'f';
  if (!incoming || incoming.applied === 'merged' || rebase?.backend === 'apply' || amends) return undefined;
  const cleanup = (await git.text(['config', '--get', 'commit.cleanup'], { emptyCode: 1 })).trim();
  const keepsComments = ['verbatim', 'whitespace', 'scissors'].includes(cleanup);
  if (incoming.applied === 'reverted') return keepsComments ? ['commit', '--no-edit', '--cleanup=strip'] : undefined;
  const hasHashLines = /\n\n(?:[^]*\n)?#/.test(await git.text(['cat-file', 'commit', incoming.id]));
  if (!keepsComments && !hasHashLines) return undefined;
  const edit = rebase?.current === 'r' ? ['--edit', '--cleanup=scissors'] : ['--cleanup=whitespace'];
  return ['commit', `--reuse-message=${incoming.id}`, ...edit];
}
