import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildExtension } from './bundle.mjs';
import { temporaryFolder } from './cleanup.mjs';
import { ensureCodeServer } from './code-server-install.mjs';
import { runInExtensionHost } from './extension-host.mjs';
import { start } from './processes.mjs';
import { readJson, root } from './project.mjs';
import { withProgress } from './terminal.mjs';
import { ensureTools } from './tools.mjs';
import { packExtension } from './vsix.mjs';

const VERSION_CONTROL = ['git', 'mercurial', 'subversion', 'diffutils'];
const CHECKS = {
  Prettier: ['prettier/bin/prettier.cjs', '--check', '--log-level=warn', '.'],
  ESLint: ['eslint/bin/eslint.js', '--max-warnings=0', '.'],
  TypeScript: ['typescript/bin/tsc'],
};

async function succeeds([script, ...args], env) {
  const { ended } = start(process.execPath, [join(root, 'node_modules', script), ...args], { env, live: true });
  return (await ended) === 0;
}

async function mocha(files, { grep, bail }, env) {
  const counts = join(temporaryFolder('mocha'), 'counts.json');
  const reporter = [
    `--reporter=${join(root, 'scripts/lib/counting-reporter.mjs')}`,
    `--reporter-option=output=${counts}`,
  ];
  const filters = [...(grep ? [`--grep=${grep}`] : []), ...(bail ? ['--bail'] : [])];
  const flags = [...reporter, ...filters, '--exit', '--no-fail-zero'];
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
    return runInExtensionHost({ entry: 'test/editor/index.ts', files, env });
  },

  async ui(files, options) {
    await ensureTools(...VERSION_CONTROL, 'chromium');
    await ensureCodeServer();
    return mocha(files, options, { CONFLICT_SLIDES_VSIX: await withProgress('Packaging', () => packExtension()) });
  },
};
