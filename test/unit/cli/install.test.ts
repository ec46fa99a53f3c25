import assert from 'node:assert/strict';
import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import manifest from '../../../package.json';
import { needs } from '../../support/needs';
import { makeRepository, temporaryFolder, TestRepository } from '../../support/repositories';
import { start } from './command';

const ROOT = resolve(__dirname, '../../..');
const installed = (name: string) => join(ROOT, 'node_modules', name);

function npm(folder: string, ...args: string[]) {
  const { status, stdout, stderr } = start('npm', [...args, '--offline', '--no-audit', '--no-fund'], folder);
  assert.equal(status, 0, stderr);
  return stdout;
}

/** Installs it globally in a new folder, and has it show a conflict, which takes the deck and its model. */
function assertRuns(source: string) {
  const prefix = temporaryFolder();
  npm(prefix, 'install', '--global', `--prefix=${prefix}`, source);
  assert.deepEqual(readdirSync(join(prefix, 'lib/node_modules/conflict-slides/dist')), ['cli.js']);
  const { root } = makeRepository({ base: { f: 'base\n' }, ours: { f: 'ours\n' }, theirs: { f: 'theirs\n' } });
  const { stdout } = start(join(prefix, 'bin/conflict-slides'), ['show', 'f'], root);
  assert.match(stdout, /^f:1: conflict 0[^]*slide 1: /);
}

describe('the command, installed outside the checkout', () => {
  let copy: TestRepository;

  // The copy takes the two packages that the build needs from this checkout, and so needs no registry.
  before(() => {
    needs('sh');
    copy = new TestRepository('git');
    for (const name of ['src', 'scripts', '.npmignore', '.gitignore'])
      cpSync(join(ROOT, name), copy.path(name), { recursive: true });
    const devDependencies = Object.fromEntries(['esbuild', 'diff'].map((name) => [name, `file:${installed(name)}`]));
    copy.commit({ 'package.json': JSON.stringify({ ...manifest, dependencies: {}, devDependencies }) }, 'copy');
  });

  it('runs from a git URL', () => assertRuns(`git+${pathToFileURL(copy.root).href}`));

  it('runs from npm pack', () => {
    symlinkSync(join(ROOT, 'node_modules'), copy.path('node_modules'));
    assertRuns(copy.path(npm(copy.root, 'pack').trim().split('\n').at(-1) ?? ''));
  });
});
