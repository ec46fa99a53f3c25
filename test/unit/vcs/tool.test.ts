import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Tool } from '../../../src/vcs/tool';
import { temporaryFolder } from '../../support/repositories';

describe('Tool', () => {
  const folder = temporaryFolder();
  after(() => rmSync(folder, { recursive: true }));

  function script(body: string, mode = 0o755) {
    const path = join(folder, `tool-${mode}`);
    writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode });
    return path;
  }

  it('passes arguments with no shell between', async () => {
    const output = await new Tool('svn', folder, script('printf "%s\\n" "$@"')).text(['$HOME; *', 'a b']);
    assert.equal(output, '--non-interactive\n$HOME; *\na b\n');
  });

  it('names a missing program, one that cannot run, and a missing folder', async () => {
    await assert.rejects(new Tool('hg', folder, 'no-such-hg').run(['log']), {
      message: /"no-such-hg" was not found/,
    });
    await assert.rejects(new Tool('hg', folder, script('', 0o644)).run(['log']), {
      message: /EACCES/,
    });
    await assert.rejects(new Tool('git', join(folder, 'gone')).run(['log']), {
      message: /gone no longer exists/,
    });
  });

  it("repeats the tool's complaint, even if it read none of its input", async () => {
    const input = 'x'.repeat(1_000_000);
    await assert.rejects(new Tool('git', folder).run(['log', '--nonsense'], { input }), {
      message: /^git log failed: fatal: /,
    });
  });

  it('stops a tool that hangs', async () => {
    await assert.rejects(new Tool('git', folder, script('exec sleep 100'), 50).run(['log']), {
      message: 'git log did not finish in 0.05 s.',
    });
  });

  it('stops a tool that prints without end', async () => {
    await assert.rejects(new Tool('git', folder, script('exec yes')).run(['log']), {
      message: 'git log printed more than 64 MiB.',
    });
  });
});
