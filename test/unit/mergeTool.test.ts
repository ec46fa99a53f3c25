import assert from 'node:assert/strict';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from '../../src/markers/parse';
import { withStandInForCode } from '../support/mergeTool';
import { makeRepository } from '../support/repositories';

const page = readFileSync(join(__dirname, '../../docs/merge-tool.md'), 'utf8');
const [gitConfig, hgConfig] = [...page.matchAll(/```ini\n(.*?)```/gs)].map(([, text]) => text);

const SYSTEMS = {
  git: { config: ['.git/config', gitConfig], start: ['mergetool'], check: ['ls-files', '--unmerged'], done: '' },
  hg: {
    config: ['.hg/hgrc', hgConfig],
    start: ['resolve', '--all'],
    check: ['resolve', '--list'],
    done: 'R a b.txt\n',
  },
};

describe('the documented merge tool configurations', () => {
  for (const [system, { config, start, check, done }] of Object.entries(SYSTEMS)) {
    it(`hand \`code --wait\` a file with markers in ${system}, and take its result`, () => {
      const [base, ours, theirs] = ['b', 'o', 't'].map((line) => ({ 'a b.txt': `${line}\n` }));
      const repository = makeRepository({ system: system as 'git' | 'hg', base, ours, theirs });
      try {
        appendFileSync(repository.path(config[0]), config[1]);
        assert.deepEqual(parse(withStandInForCode(system, start, repository.root))[0].sides, [['o'], ['t']]);
        assert.deepEqual([repository.read('a b.txt'), repository.run(...check)], ['resolved\n', done]);
      } finally {
        repository.remove();
      }
    });
  }
});
