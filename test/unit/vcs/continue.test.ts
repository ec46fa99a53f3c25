// Each situation is carried to its end twice: by our steps, and in a copy by what a user would type.
import assert from 'node:assert/strict';
import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { TestRepository } from '../../support/repositories';
import { Dice, seeds } from '../../support/texts';
import { adopt } from './open';
import { inTerminal, OPERATIONS, plainGit, stoppedIn } from './situations';

const OWN_LINE = /^[#;]\S* own .*\n/gm;

/** The commits, apart from the lines that git would take for comments, and the state of the working copy. */
function outcome(work: TestRepository) {
  const commits = work.run('log', '-z', '--format=raw', '--topo-order').split('\0');
  const history = commits.map((commit) =>
    commit
      .replace(/^(commit|parent) \w+/gm, '$1')
      .replace(/^gpgsig[^]*?END SSH SIGNATURE-+/m, 'signed')
      .replace(/^ {4}/gm, '')
      .replace(OWN_LINE, '')
      .replace(/\n+/g, '\n'),
  );
  const [status, changes] = [work.run('status', '--short', '--branch'), work.run('diff', 'HEAD')];
  return {
    history,
    status,
    changes: changes.replace(/^(index|.[<>]{7}).*/gm, ''),
    stashes: work.run('stash', 'list', '--format=%T'),
  };
}

/** The hooks and editors that ran since the last call. */
function takeLog(work: TestRepository) {
  const entries = existsSync(work.path('.git/log')) ? work.read('.git/log').trimEnd().split('\n') : [];
  rmSync(work.path('.git/log'), { force: true });
  return entries;
}

const reflog = (work: TestRepository) => work.run('log', '--walk-reflogs', '--format=%H').trim().split('\n');

describe('our steps and plain git', () => {
  for (const operation of OPERATIONS) {
    for (const seed of seeds(operation === 'rebase --interactive' ? 4 : 1)) {
      it(`give the same: ${operation}, seed ${seed}`, async () => {
        const dice = new Dice(`${operation} ${seed}`);
        const { work, command, todo, config } = stoppedIn(operation, dice);
        const { repository } = await adopt(work);
        const { work: twin } = await adopt(new TestRepository('git'));
        takeLog(work);
        cpSync(work.root, twin.root, { recursive: true });
        twin.attempt('update-index', '-q', '--unmerged', '--refresh');
        const story = [command.join(' '), todo.join(), JSON.stringify(config)];

        for (;;) {
          assert.ok(story.length < 20, story.join('\n'));
          const { kind, position, nextStep } = await repository.operation();
          // Git may end a rebase with a merge left open, if that merge was resolved to nothing.
          if (!nextStep || (kind === 'merge' && operation.startsWith('rebase'))) break;
          const unresolved = (await repository.unresolved()).map(({ path }) => path);
          const choice = dice.pick('mixed', 'mixed', 'mixed', 'mixed', 'mixed', 'mixed', 'nothing', 'skip');
          for (const copy of [work, twin]) {
            for (const path of unresolved) writeFileSync(path.replace(work.root, copy.root), `mixed ${story.length}\n`);
            if (unresolved.length > 0) copy.run('add', ...unresolved.map((path) => path.slice(work.root.length + 1)));
            const isEmptied = choice === 'nothing' && unresolved.length > 0 && operation !== 'stash';
            const staged = isEmptied ? copy.run('diff', '--cached', '--name-only').trim().split('\n') : [];
            if (isEmptied) copy.run('restore', '--source=HEAD', '--staged', '--worktree', ...staged);
          }
          const steps = await repository.steps();
          const gaveUp =
            choice === 'skip' && operation !== 'stash' && (steps.skip && dice.chance(0.7) ? 'skip' : 'abort');
          const name = gaveUp || 'continue';
          story.push(`${name} at ${position?.number} with ${choice}`);
          assert.ok(steps[name], story.join('\n') + work.run('status'));
          const isEmpty = work.run('diff', '--cached') === '' && operation !== 'merge';
          const entries = reflog(work).length;

          const typed = {
            squash: name === 'abort' || isEmpty ? ['reset', '--merge'] : ['commit'],
            stash: ['stash', 'drop'],
          }[operation] ?? [command[0], `--${name}`];
          // Where git refuses a commit that became empty, it advises to skip it.
          const refusesEmpty = /^(cherry-pick|revert|am|rebase --apply)$/.test(operation);
          if (name === 'continue' && isEmpty && refusesEmpty) typed[1] = '--skip';
          const expected = inTerminal(twin.root, plainGit(...typed));
          const actual = inTerminal(work.root, steps[name]);
          const context = [...story, expected.errors, actual.errors].join('\n');
          assert.deepEqual(outcome(work), outcome(twin), context);
          assert.equal(actual.code === 0, expected.code === 0, context);

          // Continue accepts the message of this stop's commit, unless the user asked to edit it.
          const soFar = todo.slice(0, position?.number);
          const chain = soFar.slice(soFar.findLastIndex((word) => !/^(squash|fixup)/.test(word)) + 1);
          const asked = [soFar.at(-1) === 'reword', chain.includes('squash'), chain.includes('fixup -c')];
          const edits = asked.includes(true) || (command.includes('--edit') && !!position);
          const ran = takeLog(twin);
          const commits = name === 'continue' && !isEmpty && !/^(am|stash|rebase --apply)$/.test(operation);
          const first = ran.findIndex((entry) => entry.startsWith('editor'));
          if (commits && !edits && !command.includes('--no-edit')) ran.splice(first, 1);
          assert.deepEqual(takeLog(work), ran, context);

          if (!commits || operation === 'revert' || operation === 'squash') continue;
          const made = work.run('log', '-1', '--format=%B', reflog(work).at(-entries - 1));
          const body = made.match(/^Body \d/gm)?.at(-1) ?? 'Side';
          const written = operation === 'merge' ? `${command.filter((arg) => arg.includes('own')).join('\n')}\n` : '';
          const original = written || work.run('log', '-1', '--format=%B', `--grep=^${body}`, 'topic');
          for (const line of original.match(OWN_LINE) ?? []) assert.ok(made.includes(line), `${made}\n${context}`);
        }
        assert.doesNotMatch(
          twin.run('status'),
          /in progress|You are (currently|in the middle)|Unmerged/,
          story.join('\n'),
        );
      });
    }
  }
});
