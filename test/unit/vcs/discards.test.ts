// After any step, each text that the user had is in the working copy, the history, a stash or the safety net.
import assert from 'node:assert/strict';
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { TestRepository } from '../../support/repositories';
import { Dice, keepsSafely, losesNothing, seeds } from '../../support/texts';
import { adopt, lines, open } from './open';
import { inTerminal, OPERATIONS, stoppedIn } from './situations';

const RECORDED = {
  git: (work: TestRepository) =>
    work.run('log', '--all', '--reflog', '--patch', '-m') + work.attempt('grep', '--cached', 'written'),
  hg: (work: TestRepository) => work.run('log', '--patch'),
  svn: (work: TestRepository) => work.run('log', '--diff', '^/'),
};

/** Edits some of the files, and in git stages some of the edits. */
function workOn(work: TestRepository, dice: Dice, names: string[]) {
  mkdirSync(work.path('build'), { recursive: true });
  for (const name of names.filter(() => dice.chance(0.5))) {
    appendFileSync(work.path(name), `${dice.text()}\n`);
    if (work.system !== 'git' || dice.chance(0.4)) continue;
    work.run(...dice.pick(['add', '--force'], ['add', '--force'], ['add', '--force', '--intent-to-add']), name);
    if (dice.chance(0.3)) writeFileSync(work.path(name), `${dice.text()}\n`);
    else if (dice.chance(0.05)) work.run('rm', '--cached', '--force', name);
  }
}

describe('no text is lost', () => {
  for (const operation of OPERATIONS) {
    for (const seed of seeds()) {
      it(`in git ${operation}, seed ${seed}`, async () => {
        const dice = new Dice(`${operation} loses nothing ${seed}`);
        const { work, command } = stoppedIn(operation, dice);
        const { repository } = await adopt(work);
        const story = [command.join(' ')];
        const recorded = () => RECORDED.git(work);
        const unresolved = async () => (await repository.unresolved()).map(({ path }) => path);

        for (const wanted of [dice.pick('continue', 'skip', 'abort'), dice.pick('continue', 'skip'), 'abort']) {
          workOn(work, dice, ['1', '2', 'clean', 'notes', 'new', 'build/settings', 'upstream']);
          for (const path of wanted === 'continue' || dice.chance(0.3) ? await unresolved() : []) {
            await keepsSafely(repository, path, dice.pick('ours', 'theirs'), recorded);
          }
          if (wanted === 'continue' && operation.startsWith('rebase')) work.run('add', '--update');
          const step = (await repository.steps())[wanted];
          if (!step || step.unapplied) continue;
          if (step.blockedBy?.length) return assert.match(inTerminal(work.root, step).errors, /untracked/i);
          story.push(`${wanted}: ${step.args.join(' ')}`, work.run('status', '--short'));
          const texts = (paths: string[]) => paths.map((path) => existsSync(path) && readFileSync(path, 'utf8'));
          const paths = [...(step.discards ?? []), ...(await unresolved())];
          const [before, stop] = [texts(paths), await repository.operation()];
          let errors = '';
          const named = await losesNothing({ repository, paths }, recorded, () => {
            ({ errors } = inTerminal(work.root, step));
            // The safety net keeps a dropped stash by its id.
            if (step.dropsStash) work.run('tag', 'kept', step.dropsStash.id);
          });
          if (wanted !== 'abort') continue;
          const context = [...story, errors].join('\n');
          assert.notDeepEqual(await repository.operation(), stop, context);
          const untouched = named.filter((path) => texts([path])[0] === before[paths.indexOf(path)]);
          // A stash that is taken back leaves what was staged before it, and an autostash returns.
          if (operation !== 'stash' && !command.includes('--autostash')) assert.deepEqual(untouched, [], context);
        }
      });
    }
  }

  const others = { hg: ['merge', 'rebase', 'cherry-pick', 'revert', 'stash', 'update'], svn: ['merge', 'update'] };
  for (const [system, operations] of Object.entries(others)) {
    for (const seed of seeds(2)) {
      const dice = new Dice(`${system} loses nothing ${seed}`);
      const operation = operations[seed % operations.length];
      it(`in ${system} ${operation}, seed ${seed}`, async () => {
        const { work, repository } = await open({
          system,
          operation,
          base: { f: 'base\n', g: 'base\n', clean: lines('a b c'), notes: 'notes\n' },
          ours: { f: `${dice.text()}\n`, g: `${dice.text()}\n` },
          theirs: {
            f: `${dice.text()}\n`,
            g: dice.pick('theirs\n', operation === 'revert' ? '' : null),
            clean: lines('a b C'),
            added: 'added\n',
          },
        });
        const recorded = () => RECORDED[system](work);
        workOn(work, dice, ['f', 'g', 'clean', 'notes', 'new', 'added']);
        const wanted = system === 'hg' && operation !== 'update' && dice.chance(0.7) ? 'abort' : 'continue';
        for (const { path } of (await repository.unresolved()).slice(wanted === 'abort' ? 1 : 0)) {
          await keepsSafely(repository, path, dice.pick('ours', 'theirs'), recorded);
        }
        if (operation === 'update') return;
        const step = (await repository.steps())[wanted];
        const paths = [...(step.discards ?? []), ...(await repository.unresolved()).map(({ path }) => path)];
        await losesNothing({ repository, paths }, recorded, () => work.take(step));
        assert.equal(await repository.mayBeMerging(), false);
      });
    }
  }
});
