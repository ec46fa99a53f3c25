import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { parse } from '../../src/markers/parse';
import { ISOLATED, makeRepository, temporaryFolder } from '../support/repositories';

const page = readFileSync(join(__dirname, '../../docs/merging.md'), 'utf8');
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
      const tools = temporaryFolder();
      try {
        const standIn = `#!/bin/sh\n[ "$2" = --wait ] && cp "$3" '${tools}/seen' && sleep 1 && echo resolved > "$3"\n`;
        writeFileSync(join(tools, 'code'), standIn, { mode: 0o755 });
        appendFileSync(repository.path(config[0]), config[1]);
        const env = { ...process.env, ...ISOLATED, PATH: tools + delimiter + process.env.PATH };
        execFileSync(system, start, { cwd: repository.root, env, stdio: 'pipe' });
        assert.deepEqual(parse(readFileSync(join(tools, 'seen'), 'utf8'))[0].sides, [['o'], ['t']]);
        assert.deepEqual([repository.read('a b.txt'), repository.run(...check)], ['resolved\n', done]);
      } finally {
        repository.remove();
        rmSync(tools, { recursive: true });
      }
    });
  }
});
