// Seeded git repositories, stopped in each kind of operation, and set up as people have them.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import type { OperationStep } from '../../../src/vcs/steps';
import { needs } from '../../support/needs';
import { ISOLATED, TestRepository } from '../../support/repositories';
import type { Dice } from '../../support/texts';
import { lines } from './open';

export const OPERATIONS = [
  'merge',
  'squash',
  'rebase',
  'rebase --apply',
  'rebase --interactive',
  'rebase --rebase-merges',
  'cherry-pick',
  'revert',
  'am',
  'stash',
] as const;

const HOOKS = ['pre-commit', 'prepare-commit-msg', 'commit-msg', 'post-commit', 'post-rewrite', 'pre-applypatch'];
/** What some hooks do besides: add a comment and a trailer, as issue trackers' hooks do. */
const HOOK_ACTIONS = {
  'prepare-commit-msg': String.raw`test "$GIT_EDITOR" = : || echo ' Name the ticket' | git stripspace -c >>"$1"`,
  'commit-msg': 'git interpret-trailers --in-place --if-exists=doNothing --trailer=Change-Id:1 "$1"',
};
/** Notes that it opened. Like a person, it removes git's comments where git would keep them. */
const EDITOR = String.raw`#!/bin/sh
echo "editor on $(git rev-parse HEAD^{tree})" >>.git/log
message=$(awk '/ >8 / { exit } /^[#;@]/ && !/^.[^ ]* own/ { next } 1' "$1")
printf '%s\n' "$message" | git stripspace >"$1"`;
/** Git decides whether to open some editors by whether its input is a terminal. */
const WITH_TERMINAL = [
  'import os, pty, sys',
  'main, terminal = pty.openpty()',
  'os.set_inheritable(main, True)',
  'os.dup2(terminal, 0)',
  'os.execvp(sys.argv[1], sys.argv[1:])',
].join('\n');

/** Runs a command as the user's terminal would, at a fixed time, and gives its exit code. */
export function inTerminal(
  root: string,
  { executable, args, env }: Pick<OperationStep, 'executable' | 'args' | 'env'>,
) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_'));
  const dates = { GIT_AUTHOR_DATE: '1800000000 +0000', GIT_COMMITTER_DATE: '1800000000 +0000' };
  const options = { cwd: root, env: { ...Object.fromEntries(inherited), ...ISOLATED, ...dates, ...env } };
  const hasTerminal = args.some((arg) => /^(cherry-pick|revert|commit)$/.test(arg));
  const { status, stderr } = hasTerminal
    ? spawnSync('python3', ['-SI', '-c', WITH_TERMINAL, executable, ...args], options)
    : spawnSync(executable, args, options);
  return { code: status, errors: String(stderr) };
}

export const plainGit = (...args: string[]) => ({ executable: 'git', args, env: {} });

const file = (first: string, last = 'end') => lines(`${first} 1 2 3 4 5 ${last}`);

/**
 * Four commits on `topic`, which change the files `1` to `4`, and of which the first and some others conflict with
 * `main`. Each also changes `clean`, and the last adds a file that is ignored until then.
 */
export function stoppedIn(operation: (typeof OPERATIONS)[number], dice: Dice) {
  needs('sh', 'python3', 'ssh-keygen');
  const config = {
    'core.editor': '.git/editor',
    ...(dice.chance(0.5) && { 'commit.cleanup': dice.pick('strip', 'whitespace', 'verbatim', 'scissors') }),
    'core.commentChar': dice.pick('#', '#', '#', ';', 'auto'),
    'commit.verbose': dice.pick('false', 'false', 'true'),
    'gpg.format': 'ssh',
    'user.signingKey': '.git/key',
  };
  const work = new TestRepository('git', { config });
  const write = (name: string, text: string) => writeFileSync(work.path(name), text, { mode: 0o755 });
  const commit = (files: Record<string, string>, message: string) => {
    for (const [name, text] of Object.entries(files)) writeFileSync(work.path(name), text);
    work.run('add', '--force', ...Object.keys(files));
    work.run(
      'commit',
      '--cleanup=verbatim',
      '--author=Writer <w@example.invalid>',
      '--date=@1700000000',
      '-m',
      message,
    );
  };
  const numbers = [1, 2, 3, 4];
  const messages = numbers.map((number) => {
    const subject = dice.pick(`Change ${number}`, `Change ${number}`, `#${number} own subject`);
    const heading = dice.pick('', '', `## own heading ${number}\n`, `# own title ${number}\n; own note ${number}\n`);
    return `${subject}\n\n${heading}Body ${number}${dice.pick('', '  ')}\n`;
  });
  const conflicting = numbers.filter((number) => number === 1 || dice.chance(0.4));
  const base = Object.fromEntries(numbers.map((number) => [number, file('base')]));
  const ours = { ...Object.fromEntries(conflicting.map((number) => [number, file('ours')])), upstream: 'new\n' };
  mkdirSync(work.path('build'));
  write('.git/info/exclude', 'build\nupstream\n');
  commit({ ...base, clean: file('base'), notes: 'notes\n', todo: 'todo\n' }, 'Base');
  work.branch('topic');
  for (const number of numbers) {
    const added = number === 4 && { 'build/settings': 'theirs\n' };
    commit({ [number]: file('theirs'), clean: file('base', `end${number}`), ...added }, messages[number - 1]);
  }
  if (operation === 'rebase --rebase-merges') {
    work.run('checkout', '-b', 'side', 'topic~2');
    commit({ 3: file('side') }, 'Side\n');
    work.goTo('topic');
    work.attempt('merge', 'side');
    commit({ 3: file('merged') }, 'Join\n\n## own heading of the merge\nBody 5\n');
  }
  if (operation !== 'revert') work.goTo('main');
  commit(ours, 'Ours\n');

  const signs = dice.chance(0.3);
  const flags = [...(signs ? ['-S'] : []), ...(dice.chance(0.3) ? ['--signoff'] : [])];
  const maybe = (flag: string) => (dice.chance(0.4) ? [flag] : []);
  const todo = numbers.map((number) =>
    dice.pick(...(number > 1 ? ['squash', 'fixup', 'fixup -C', 'fixup -c'] : []), 'pick', 'pick', 'reword', 'edit'),
  );
  const mergeMessage = dice.pick(
    [],
    [],
    ['-m', '#41 own subject', '-m', 'Body 0'],
    ['-m', 'Join\n\n# own title\nBody 0'],
  );
  const commands = {
    merge: ['merge', ...flags, ...mergeMessage, ...maybe('--log'), ...maybe('--autostash'), 'topic'],
    squash: ['merge', '--squash', 'topic'],
    'cherry-pick': ['cherry-pick', ...flags, ...maybe('-x'), ...maybe('--edit'), dice.pick('topic~3', 'main..topic')],
    revert: ['revert', ...flags, ...dice.pick([], ['--edit'], ['--no-edit']), 'topic~5..topic~1'],
    am: ['am', '-3', ...flags, '.git/patches'],
    stash: ['stash', dice.pick('pop', 'apply')],
  };
  const command: string[] = commands[operation] ?? [...operation.split(' '), ...flags, '--autostash', 'main'];
  if (operation.startsWith('rebase')) work.goTo('topic');
  if (operation === 'am') work.run('format-patch', '--output=.git/patches', 'main..topic');
  if (operation === 'stash') {
    work.goTo('topic~4');
    work.run('restore', '--source=topic~', '.');
    write('draft', 'draft\n');
    work.run('stash', ...maybe('--include-untracked'));
    work.goTo('main');
  }
  const steps = numbers.map((number) => `${number}s/pick/${todo[number - 1]}/`);
  const exec = dice.chance(0.3) ? ['5s/.*/exec git commit --amend --allow-empty/'] : [];
  write('.git/editor', EDITOR);
  write('.git/todo-editor', `#!/bin/sh\nsed -i.old '${[...steps, ...exec].join('; ')}' "$1"`);
  work.run('config', 'sequence.editor', '.git/todo-editor');
  if (signs) execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', work.path('.git/key')]);
  if (signs && dice.chance(0.5)) work.run('config', 'commit.gpgSign', 'true');
  for (const hook of dice.chance(0.6) ? HOOKS : []) {
    const action = dice.chance(0.5) ? (HOOK_ACTIONS[hook] ?? '') : '';
    write(`.git/hooks/${hook}`, `#!/bin/sh\necho "${hook} $2" >>.git/log\n${action}`);
  }

  // Git begins only these with something staged.
  if ((operation === 'stash' || command.includes('--autostash')) && dice.chance(0.6)) {
    for (const name of operation === 'stash' ? [dice.pick('todo', 'todo', '1', 'clean')] : ['todo']) {
      writeFileSync(work.path(name), file(dice.text()));
      work.run('add', name);
    }
  }
  if (dice.chance(0.5)) writeFileSync(work.path('notes'), `${dice.text()}\n`);
  if (dice.chance(0.5)) writeFileSync(work.path('untracked'), `${dice.text()}\n`);
  const before = work.run('diff', '--cached') + work.run('diff');
  const { errors } = inTerminal(work.root, plainGit(...command));
  if (!work.run('ls-files', '--unmerged')) throw new Error(`git ${command.join(' ')} left no conflict: ${errors}`);
  return { work, command, todo: operation === 'rebase --interactive' ? todo : [], config, before };
}
