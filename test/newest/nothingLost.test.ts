import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import { Dice, keepsSafely, losesNothing, seeds } from '../support/texts';
import { found } from '../unit/vcs/open';
import { Workspace } from './workspace';

describe('no text is lost', () => {
  for (const seed of seeds(3)) {
    it(`in a jj rebase, seed ${seed}`, async () => {
      const dice = new Dice(`jj loses nothing ${seed}`);
      const side = () => ({ f: `${dice.text()}\n`, g: `${dice.text()}\n` });
      const sides = { main: { ...side(), ...(dice.chance(0.4) && { g: null }) }, topic: side() };
      const work = new Workspace({ colocated: dice.chance(0.5) });
      work.fork({ f: 'base\n', g: 'base\n', notes: 'notes\n', '.gitignore': 'ignored\n' }, sides).rebase();
      const repository = await found(work.root);
      // Without a snapshot, which would put the edits into the history before the step does.
      const recorded = () => work.jj('log', '--ignore-working-copy', '--revisions=all()', '--patch', '--git');
      const edit = (...names: string[]) => {
        for (const name of names.filter(() => dice.chance(0.6))) appendFileSync(work.path(name), `${dice.text()}\n`);
      };

      for (const name of ['f', 'g']) {
        edit(name, 'notes', 'new', 'ignored');
        await keepsSafely(repository, work.path(name), dice.pick('ours', 'theirs'), recorded);
      }
      edit('f', 'notes', 'new');
      const { args, discards = [] } = (await repository.steps()).continue;
      // A squash rewrites the parent, whose earlier text stays in its evolution log.
      const withEarlier = () => recorded() + work.jj('evolog', '--ignore-working-copy', '-r=topic', '--patch', '--git');
      await losesNothing({ repository, paths: discards }, withEarlier, () => work.jj(...args));
      assert.equal(work.log('conflicts()', 'change_id'), '');
    });
  }
});
