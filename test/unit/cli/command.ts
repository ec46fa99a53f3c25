import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ISOLATED, temporaryFolder } from '../../support/repositories';

let bundle: string | undefined;

/** The path of the command, bundled as it is shipped. Call it in `describe`, and the result in a test. */
export function useCommand() {
  before(async () => {
    bundle ??= join(temporaryFolder(), 'conflict-slides');
    if (!existsSync(bundle)) await (await import('../../../scripts/lib/bundle.mjs')).buildCommand(bundle);
  });
  return () => bundle ?? assert.fail('not built');
}

export interface RunOptions {
  input?: string | Buffer;
  env?: Record<string, string>;
}

export function start(program: string, args: string[], cwd: string, { input = '', env }: RunOptions = {}) {
  const variables = { ...process.env, ...ISOLATED, GITHUB_ACTIONS: '', ...env };
  return spawnSync(program, args, { cwd, input, env: variables, encoding: 'utf8' });
}

export function cli(folder: string, args: string | string[], options?: RunOptions) {
  const words = typeof args === 'string' ? args.split(' ') : args;
  return start(process.execPath, [bundle ?? assert.fail('call useCommand'), ...words], folder, options);
}

export function json(folder: string, args: string | string[], options?: RunOptions) {
  const { stdout, stderr } = cli(folder, [...(typeof args === 'string' ? args.split(' ') : args), '--json'], options);
  assert.equal(stderr, '');
  return JSON.parse(stdout);
}

/** Exit code 2, with the cause in one line. Gives what was printed besides. */
export function refuses(folder: string, args: string | string[], cause: RegExp, options?: RunOptions) {
  const { status, stdout, stderr } = cli(folder, args, options);
  assert.match(stderr, /^conflict-slides: .*\n$/);
  assert.match(stderr, cause);
  assert.equal(status, 2);
  assert.doesNotMatch(stdout, /Passed/);
  return stdout;
}

/** The exit code of a review, and then each finding in a few words. */
export function reviewed(folder: string, args = '') {
  const { status, stdout, stderr } = cli(folder, `review --json ${args}`.trim());
  assert.equal(stderr, '');
  const files = JSON.parse(stdout).reviews.flatMap((review) => review.files);
  const words = files.flatMap(({ path, staged, findings }) =>
    findings.map(({ kind, side, harmless, about, lines }) =>
      [path, staged && 'staged', kind, side, harmless, about ?? lines.join()].filter(Boolean).join(' '),
    ),
  );
  return [status, ...words];
}
