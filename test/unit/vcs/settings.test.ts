import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import { findRepository } from '../../../src/vcs/find';
import { kinds, FIRST_LINE, lines, open, subjects, texts } from './open';

const SETTINGS = {
  git: `[color]\nui = always\n[core]\nquotepath = true\npager = false\n[log]\nshowSignature = true\nfollow = true
[blame]\nignoreRevsFile = missing\n[format]\npretty = oneline\n[i18n]\nlogOutputEncoding = UTF-16
[diff]\nexternal = false\ncontext = 9\ninterHunkContext = 9\nrenames = false\nnoprefix = true\n`,
  hg: `[ui]\ncolor = always\nverbose = yes\ndebug = yes\nrelative-paths = yes\n[alias]\ncat = status\n[defaults]\nlog = --graph
[diff]\nunified = 9\nignoreblanklines = yes\n[commands]\nresolve.mark-check = abort\nresolve.explicit-re-merge = yes\n`,
};

describe("the user's settings", () => {
  for (const system of ['git', 'hg'] as const) {
    it(`change nothing in ${system}`, async () => {
      const { work } = await open({
        system,
        base: { é: lines('base a  b') },
        ours: { é: lines('ours a  b') },
        theirs: [{ é: lines('base a b') }, { é: lines('theirs a b') }],
      });
      // Each command in a process of its own, which gets the variables set below.
      const repository = (await findRepository(work.root)) ?? assert.fail();
      const path = work.path('é');
      appendFileSync(work.path(system === 'git' ? '.git/config' : '.hg/hgrc'), SETTINGS[system]);
      Object.assign(process.env, { GIT_DIR: work.path('elsewhere'), HGPLAINEXCEPT: 'alias' });
      try {
        assert.deepEqual(await kinds(repository), { é: 'text' });
        assert.deepEqual((await repository.operation()).names, { ours: 'main', theirs: 'topic' });
        assert.equal((await texts(repository, path))?.[2], lines('theirs a b'));
        assert.deepEqual(await subjects(repository, path, 'theirs', FIRST_LINE), ['theirs 2']);
        assert.deepEqual(await subjects(repository, path, 'theirs', { start: 2, end: 2 }), ['theirs 1']);
        await repository.markResolved(path);
        assert.deepEqual(await kinds(repository), {});
        await repository.keep(path, 'ours');
        assert.equal(work.read('é'), lines('ours a  b'));
      } finally {
        delete process.env.GIT_DIR;
        delete process.env.HGPLAINEXCEPT;
      }
    });
  }
});
