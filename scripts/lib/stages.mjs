import { existsSync, readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { buildExtension } from './bundle.mjs';
import { temporaryFolder } from './cleanup.mjs';
import { ensureCodeServer } from './code-server-install.mjs';
import { findExecutable, runInExtensionHost } from './extension-host.mjs';
import { LEAN_SETTINGS } from './lean.mjs';
import { ensureNewestTools } from './newest-tools.mjs';
import { start } from './processes.mjs';
import { WINDOWS } from './programs.mjs';
import { readJson, root, usesOldestEditor } from './project.mjs';
import { stopwatch } from './terminal.mjs';
import { BROWSER, ensureTools, installTools, Unavailable } from './tools.mjs';
import { packBuiltExtension } from './vsix.mjs';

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

let scratch;
/** The variable that gives the tests of all stages one temporary folder, so that they share the repositories they build. */
const sharedScratch = () => ({ CONFLICT_SLIDES_SCRATCH: (scratch ??= temporaryFolder('conflict-slides')) });

async function mocha(files, { grep, bail, missing, print, env }, moreFlags = []) {
  const counts = join(temporaryFolder('mocha'), 'counts.json');
  const reporter = [
    `--reporter=${join(root, 'scripts/lib/counting-reporter.mjs')}`,
    `--reporter-option=output=${counts}`,
  ];
  const chosen = [grep && `--grep=${grep}`, bail && '--bail', missing.length > 0 && '--no-forbid-pending'];
  const flags = [...reporter, ...chosen.filter(Boolean), ...moreFlags, '--no-fail-zero'];
  const succeeded = await succeeds(['mocha/bin/mocha.js', ...flags, ...files], print, { ...env, ...sharedScratch() });
  const stats = existsSync(counts) ? readJson(counts) : undefined;
  if (!stats || (!succeeded && stats.failures === 0)) throw new Error('Mocha did not finish.');
  return stats;
}

function unit(files, options) {
  const jobs = Math.min(availableParallelism(), files.length);
  return mocha(files, options, jobs > 1 ? ['--parallel', `--jobs=${jobs}`] : []);
}

let built;
/** Once for all stages, since one would rewrite the files that another is loading. */
const build = () => (built ??= buildExtension());

let packed;
const pack = () => (packed ??= build().then(() => packBuiltExtension()));

async function editor(files, { grep, bail, missing, print }) {
  await build();
  const names = existsSync(EXTENSIONS_FOR_TESTS) ? readdirSync(EXTENSIONS_FOR_TESTS) : [];
  const options = { grep, bail, color: COLOR, forbidPending: missing.length === 0 };
  return runInExtensionHost({
    entry: 'test/editor/index.ts',
    files,
    otherExtensions: names.map((name) => join(EXTENSIONS_FOR_TESTS, name)),
    settings: LEAN_SETTINGS,
    env: { ...sharedScratch(), CONFLICT_SLIDES_UNPAINTED: '1', CONFLICT_SLIDES_MOCHA: JSON.stringify(options) },
    print,
  });
}

async function ui(files, options) {
  const env = { ...options.env, CONFLICT_SLIDES_VSIX: await pack() };
  return mocha(files, { ...options, env }, [`--timeout=${UI_TIMEOUT_MS}`]);
}

/** Returns what only some tests need, and this machine lacks. */
async function installVersionControl() {
  const missing = await installTools(
    'git',
    'git-lfs',
    'mercurial',
    'subversion',
    'diffutils',
    'openssh-client',
    'python3',
  );
  return WINDOWS ? [...missing, 'a POSIX system'] : missing;
}

async function installEditor() {
  await findExecutable();
  const missing = await installVersionControl();
  return usesOldestEditor() ? [...missing, 'a later VS Code'] : missing;
}

async function installBrowser() {
  if (WINDOWS) throw new Unavailable('It needs code-server, which runs on Windows only under WSL.');
  await ensureTools(BROWSER);
  await ensureCodeServer();
  return installVersionControl();
}

/**
 * `install` gets what a stage needs, and returns the names of the tools that its tests must do without. It throws
 * `Unavailable` where the stage cannot run at all. `run` takes the test files and the options `grep`, `bail`, `missing`
 * and `print`, and returns mocha's counts: `passes`, `failures` and `pending`.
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

  quick: { run: unit },
  unit: { install: installVersionControl, run: unit },
  editor: { install: installEditor, run: editor },
  ui: { install: installBrowser, run: ui },

  // Not part of a plain `npm test`, which a change in Debian's archive must not break.
  newest: {
    install: installBrowser,
    async run(files, options) {
      const { PATH, versions } = await ensureNewestTools();
      options.print(`${versions}\n`);
      return ui(files, { ...options, env: { PATH } });
    },
  },
};
