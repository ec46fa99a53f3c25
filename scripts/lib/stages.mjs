import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildExtension } from './bundle.mjs';
import { temporaryFolder } from './cleanup.mjs';
import { ensureCodeServer } from './code-server-install.mjs';
import { findExecutable, runInExtensionHost } from './extension-host.mjs';
import { LEAN_SETTINGS } from './lean.mjs';
import { ensureNewestTools } from './newest-tools.mjs';
import { start } from './processes.mjs';
import { readJson, root } from './project.mjs';
import { stopwatch } from './terminal.mjs';
import { BROWSER, ensureTools } from './tools.mjs';
import { packBuiltExtension } from './vsix.mjs';

const VERSION_CONTROL = ['git', 'git-lfs', 'mercurial', 'subversion', 'diffutils'];
// A test may start a server and load several windows.
const UI_TIMEOUT_MS = 180_000;
const EXTENSIONS_FOR_TESTS = join(root, 'test/editor/extensions');
const COLOR = process.stdout.isTTY === true;

/** Each project with a tsconfig.json of its own keeps what the type checker has learned, for the next run. */
function typeChecks() {
  const inside = (folder) => readdirSync(join(root, folder), { recursive: true }).map((path) => join(folder, path));
  const projects = ['tsconfig.json', ...inside('src'), ...inside('scripts')].filter(
    (path) => basename(path) === 'tsconfig.json',
  );
  return projects.map((project) => {
    const memory = join('out/types', `${project}.tsbuildinfo`);
    return [
      `TypeScript, ${project}`,
      ['typescript/bin/tsc', '--project', project, '--incremental', '--tsBuildInfoFile', memory],
    ];
  });
}

async function succeeds([script, ...args], print, env) {
  const options = { print, env: { ...(COLOR && { FORCE_COLOR: '1' }), ...env } };
  return (await start(process.execPath, [join(root, 'node_modules', script), ...args], options).ended) === 0;
}

async function mocha(files, { grep, bail, timeout, print }, env) {
  const counts = join(temporaryFolder('mocha'), 'counts.json');
  const reporter = [
    `--reporter=${join(root, 'scripts/lib/counting-reporter.mjs')}`,
    `--reporter-option=output=${counts}`,
  ];
  const chosen = [grep && `--grep=${grep}`, bail && '--bail', timeout && `--timeout=${timeout}`].filter(Boolean);
  const flags = [...reporter, ...chosen, '--exit', '--no-fail-zero'];
  const succeeded = await succeeds(['mocha/bin/mocha.js', ...flags, ...files], print, env);
  const stats = existsSync(counts) ? readJson(counts) : undefined;
  if (!stats || (!succeeded && stats.failures === 0)) throw new Error('Mocha did not finish.');
  return stats;
}

let built;
/** Once for all stages, since one would rewrite the files that another is loading. */
const build = () => (built ??= buildExtension());

const installTools = () => ensureTools(...VERSION_CONTROL);

/**
 * `install` gets what a stage needs. `run` takes its test files and the options `grep`, `bail` and `print`, and returns
 * mocha's counts: `passes` and `failures`.
 */
export const STAGES = {
  lint: {
    async run(_files, { print }) {
      const checks = [
        [
          'Prettier',
          ['prettier/bin/prettier.cjs', '--check', '--log-level=warn', '--cache', '--cache-location=out/prettier', '.'],
        ],
        ['ESLint', ['eslint/bin/eslint.js', '--max-warnings=0', '.']],
        ...typeChecks(),
      ];
      let failures = 0;
      for (const [name, command] of checks) {
        const elapsed = stopwatch();
        const succeeded = await succeeds(command, print);
        print(`  ${succeeded ? '✔' : '✖'} ${name} (${elapsed()})\n`);
        if (!succeeded) failures++;
      }
      return { passes: 0, failures };
    },
  },

  quick: { run: mocha },

  unit: { install: installTools, run: mocha },

  editor: {
    install: () => installTools().then(findExecutable),
    async run(files, { print, ...options }) {
      await build();
      const names = existsSync(EXTENSIONS_FOR_TESTS) ? readdirSync(EXTENSIONS_FOR_TESTS) : [];
      return runInExtensionHost({
        entry: 'test/editor/index.ts',
        files,
        otherExtensions: names.map((name) => join(EXTENSIONS_FOR_TESTS, name)),
        settings: LEAN_SETTINGS,
        env: { CONFLICT_SLIDES_UNPAINTED: '1', CONFLICT_SLIDES_MOCHA: JSON.stringify({ ...options, color: COLOR }) },
        print,
      });
    },
  },

  ui: {
    install: () => ensureTools(...VERSION_CONTROL, BROWSER).then(ensureCodeServer),
    async run(files, options, env) {
      await build();
      return mocha(
        files,
        { ...options, timeout: UI_TIMEOUT_MS },
        { ...env, CONFLICT_SLIDES_VSIX: await packBuiltExtension() },
      );
    },
  },

  // Not part of a plain `npm test`, which a change in Debian's archive must not break.
  newest: {
    install: () => STAGES.ui.install(),
    async run(files, options) {
      const { PATH, versions } = await ensureNewestTools();
      options.print(`${versions}\n`);
      return STAGES.ui.run(files, options, { PATH });
    },
  },
};
