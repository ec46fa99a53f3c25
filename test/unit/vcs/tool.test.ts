import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { Launcher } from '../../../src/vcs/launcher';
import { Tool } from '../../../src/vcs/tool';
import { needs } from '../../support/needs';
import { temporaryFolder } from '../../support/repositories';

describe('a tool, started from the worker thread', () => {
  const folder = temporaryFolder();
  const worker = join(folder, 'worker.js');
  const launcher = new Launcher(worker);
  before(() => {
    const entryPoints = [join(__dirname, '../../../src/vcs/worker.ts')];
    buildSync({ entryPoints, outfile: worker, bundle: true, platform: 'node' });
  });
  after(() => {
    launcher.dispose();
    rmSync(folder, { recursive: true });
  });

  const tool = (system, options = {}, cwd = folder) => new Tool(system, cwd, { launch: launcher.launch, ...options });

  function script(body: string, mode = 0o755) {
    needs('sh');
    const executable = join(folder, `tool-${mode}`);
    writeFileSync(executable, `#!/bin/sh\n${body}\n`, { mode });
    return { programs: { git: executable, hg: executable, svn: executable } };
  }

  it('gets its arguments with no shell between', async () => {
    const output = await tool('svn', script('printf "%s\\n" "$@"')).text(['$HOME; *', 'a b']);
    assert.equal(output, '--non-interactive\n$HOME; *\na b\n');
  });

  it('gives each of several runs at once its own output', async () => {
    const echo = tool('svn', script('sleep "$2"; cat'));
    const inputs = ['0.2', '0', '0.1'];
    assert.deepEqual(await Promise.all(inputs.map((input) => echo.text([input], { input }))), inputs);
  });

  it('names a missing program, one that cannot run, and a missing folder', async () => {
    await assert.rejects(tool('hg', { programs: { hg: 'no-such-hg' } }).run(['log']), /"no-such-hg" was not found/);
    await assert.rejects(tool('hg', script('', 0o644)).run(['log']), /EACCES/);
    await assert.rejects(tool('git', {}, join(folder, 'gone')).run(['log']), /gone no longer exists/);
  });

  it('is never taken from the working folder, whatever PATH says', async () => {
    needs('sh');
    const work = join(folder, 'work');
    mkdirSync(work);
    writeFileSync(join(work, 'git'), '#!/bin/sh\necho from the repository\n', { mode: 0o755 });
    const env = { PATH: `.::../work:${process.env.PATH}` };
    assert.match(await tool('git', { env }, work).text(['version']), /^git version/);
    await assert.rejects(tool('git', { programs: { git: './git' } }, work).run(['version']), /was not found/);
  });

  it('is the first of its paths that exists, as they are when it runs', async () => {
    const programs = { git: [join(folder, 'missing'), 'git'] };
    const git = tool('git', { programs });
    assert.match(await git.text(['version']), /^git version/);
    programs.git = [script('echo chosen').programs.git, 'git'];
    assert.equal(await git.text(['version']), 'chosen\n');
    assert.equal(git.program(), programs.git[0]);
  });

  it('has its error text repeated, even if it read none of its input', async () => {
    const input = 'x'.repeat(1_000_000);
    await assert.rejects(tool('git').run(['log', '--nonsense'], { input }), { message: /^git log failed: fatal: / });
  });

  it('is stopped if it hangs', async () => {
    await assert.rejects(tool('git', { ...script('exec sleep 100'), timeoutMs: 50 }).run(['log']), {
      message: 'git log did not finish in 0.05 s.',
    });
  });

  it('is stopped if it prints without end', async () => {
    await assert.rejects(tool('git', script('exec yes')).run(['log']), {
      message: 'git log printed more than 64 MiB.',
    });
  });

  it('needs no thread on Windows, where its pipes could go to another program', async () => {
    const { launch } = new Launcher(join(folder, 'no-such-worker.js'), 'win32');
    assert.match(await tool('git', { launch }).text(['version']), /^git version/);
  });

  it('fails with the cause if the thread dies, and the next run has a new one', async () => {
    const late = join(folder, 'late.js');
    const fragile = new Launcher(late, 'linux');
    const git = tool('git', { launch: fragile.launch });
    await assert.rejects(git.run(['version']), /thread that runs version control tools ended: Cannot find module/);
    writeFileSync(late, `require(${JSON.stringify(worker)});`);
    assert.match(await git.text(['version']).finally(() => fragile.dispose()), /^git version/);
  });
});
