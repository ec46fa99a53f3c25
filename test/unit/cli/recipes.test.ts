import assert from 'node:assert/strict';
import { chmodSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { needs } from '../../support/needs';
import { makeRepository } from '../../support/repositories';
import { numberedFile, WITH_CLEAN_CHANGE } from '../../support/review';
import { start, useCommand } from './command';

const PAGE = readFileSync(join(__dirname, '../../../docs/command-line.md'), 'utf8').split('## Recipes')[1];
const recipe = (language: string) => PAGE.split(`\`\`\`${language}\n`)[1].split('```')[0];
const [BASE, OURS, THEIRS] = WITH_CLEAN_CHANGE;
const SCENARIO = { base: { a: BASE }, ours: { a: OURS }, theirs: { a: THEIRS } };
const RIGHT = numberedFile({ 1: 'ours\ntheirs', 9: 'clean change' });

describe('the recipes, as their page prints them', () => {
  const command = useCommand();
  before(() => {
    needs('sh');
    chmodSync(command(), 0o755);
  });
  const shell = (folder: string, line: string, env = {}) =>
    start('sh', ['-c', line], folder, { env: { PATH: dirname(command()) + delimiter + process.env.PATH, ...env } });

  it('the CI step fails a pull request whose merge lost a change', () => {
    const work = makeRepository(SCENARIO);
    work.commit({ a: OURS }, 'The merge');
    mkdirSync(work.path('node_modules/.bin'), { recursive: true });
    symlinkSync(command(), work.path('node_modules/.bin/conflict-slides'));
    const [, line] = /run: (npx .*)/.exec(recipe('yaml')) ?? [];
    const { status, stdout } = shell(work.root, line, { BASE: 'topic', HEAD: 'main', GITHUB_ACTIONS: 'true' });
    assert.deepEqual([status, /^::error file=a,line=10,/m.test(stdout)], [1, true]);
  });

  it('the hook stops such a merge, and neither a mended one nor a plain commit', () => {
    const work = makeRepository(SCENARIO);
    writeFileSync(work.path('.git/hooks/pre-commit'), recipe('sh'), { mode: 0o755 });
    work.change({ a: OURS });
    const { status, stderr } = shell(work.root, 'git commit -m merge');
    assert.deepEqual([status, /a:10: error: Their change lost/.test(stderr)], [1, true]);
    writeFileSync(work.path('a'), RIGHT);
    assert.equal(shell(work.root, 'git commit --all -m merge && git commit --allow-empty -m plain').status, 0);
  });

  it("the skill's commands carry a rebase through", () => {
    const work = makeRepository({ ...SCENARIO, operation: 'rebase' });
    const [list, show, slide, stdin, review, reviewRebase] =
      recipe('markdown').match(/(?<=`)conflict-slides [^`]+/g) ?? [];
    const follow = (line: string, id = '') => {
      const { status, stdout, stderr } = shell(
        work.root,
        line.replace('PATH', 'a').replace('ID', id).replace(/N$/, '1'),
      );
      assert.equal(status, 0, stdout + stderr);
      return stdout;
    };
    assert.equal(follow(list), 'a: 1 conflict\n');
    const [marked, id] = [work.read('a'), /id (\S+)/.exec(follow(show))?.[1]];
    follow(slide, id);
    writeFileSync(work.path('a'), marked);
    follow(`printf 'ours\\ntheirs\\n' | ${stdin}`, id);
    work.run('add', 'a');
    follow(review);
    work.run('rebase', '--continue');
    assert.match(follow(reviewRebase), /Passed: nothing is lost or added/);
  });
});
