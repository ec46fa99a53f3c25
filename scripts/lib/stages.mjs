import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildExtension } from './bundle.mjs';
import { temporaryFolder } from './cleanup.mjs';
import { ensureCodeServer } from './code-server-install.mjs';
import { runInExtensionHost } from './extension-host.mjs';
import { LEAN_SETTINGS } from './lean.mjs';
import { start } from './processes.mjs';
import { readJson, root } from './project.mjs';
import { withProgress } from './terminal.mjs';
import { ensureTools } from './tools.mjs';
import { packExtension } from './vsix.mjs';

const VERSION_CONTROL = ['git', 'mercurial', 'subversion', 'diffutils'];
// A test may start a server and load several windows.
const UI_TIMEOUT_MS = 180_000;
const CHECKS = {
  Prettier: ['prettier/bin/prettier.cjs', '--check', '--log-level=warn', '.'],
  ESLint: ['eslint/bin/eslint.js', '--max-warnings=0', '.'],
  TypeScript: ['typescript/bin/tsc'],
};

async function succeeds([script, ...args], env) {
  const { ended } = start(process.execPath, [join(root, 'node_modules', script), ...args], { env, live: true });
  return (await ended) === 0;
}

async function mocha(files, { grep, bail, timeout }, env) {
  const counts = join(temporaryFolder('mocha'), 'counts.json');
  const reporter = [
    `--reporter=${join(root, 'scripts/lib/counting-reporter.mjs')}`,
    `--reporter-option=output=${counts}`,
  ];
  const chosen = [grep && `--grep=${grep}`, bail && '--bail', timeout && `--timeout=${timeout}`].filter(Boolean);
  const flags = [...reporter, ...chosen, '--exit', '--no-fail-zero'];
  const succeeded = await succeeds(['mocha/bin/mocha.js', ...flags, ...files], env);
  const stats = existsSync(counts) ? readJson(counts) : undefined;
  if (!stats || (!succeeded && stats.failures === 0)) throw new Error('Mocha did not finish.');
  return stats;
}

/** Each stage takes its test files and the options, and returns mocha's counts: `passes` and `failures`. */
export const STAGES = {
  async lint() {
    let failures = 0;
    for (const [name, command] of Object.entries(CHECKS)) {
      const succeeded = await succeeds(command);
      console.log(`  ${succeeded ? '✔' : '✖'} ${name}`);
      if (!succeeded) failures++;
    }
    return { passes: 0, failures };
  },

  async unit(files, options) {
    await ensureTools(...VERSION_CONTROL);
    return mocha(files, options);
  },

  async editor(files, options) {
    await ensureTools(...VERSION_CONTROL);
    await buildExtension();
    const env = { CONFLICT_SLIDES_MOCHA: JSON.stringify({ ...options, color: process.stdout.isTTY === true }) };
    return runInExtensionHost({ entry: 'test/editor/index.ts', files, env, settings: LEAN_SETTINGS });
  },

  async ui(files, options) {
    await ensureTools(...VERSION_CONTROL, 'chromium');
    await ensureCodeServer();
    const vsix = await withProgress('Packaging', () => packExtension());
    return mocha(files, { ...options, timeout: UI_TIMEOUT_MS }, { CONFLICT_SLIDES_VSIX: vsix });
  },
};
