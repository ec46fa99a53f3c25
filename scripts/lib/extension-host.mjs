import { runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { runFiles } from '../host/run-files.mjs';
import { temporaryFolder } from './cleanup.mjs';
import { ensureCodeServer } from './code-server-install.mjs';
import { DESKTOP_ENVIRONMENT, findDesktop } from './desktop.mjs';
import { createProfile, profileFlags } from './profile.mjs';
import { readJson, root } from './project.mjs';
import { ensureTools } from './tools.mjs';

const host = (name) => join(root, 'scripts/host', name);

async function bundle(entry, files, folder) {
  const quote = (path) => JSON.stringify(resolve(root, path));
  const loaders = files.map((file) => `${quote(file)}: () => require(${quote(file)})`);
  const contents = `
    const { report } = require(${quote(host('report.mjs'))});
    exports.run = () => report((files) => require(${quote(entry)}).run(files), { ${loaders.join(', ')} });`;
  await build({
    stdin: { contents, resolveDir: root },
    outfile: join(folder, 'bundle.js'),
    bundle: true,
    platform: 'node',
    packages: 'external',
    inject: [host('console.mjs')],
    sourcemap: 'inline',
    logLevel: 'silent',
  });
  // Node reads a file's source map only if source maps were on when the file was loaded.
  const index = join(folder, 'index.js');
  writeFileSync(index, `process.setSourceMapsEnabled(true);\nmodule.exports = require('./bundle.js');\n`);
  return index;
}

async function findExecutable() {
  const desktop = await findDesktop();
  if (desktop) return desktop;
  await ensureTools('chromium');
  await ensureCodeServer();
  return host('launcher.mjs');
}

// VS Code runs tests only in a window that has an extension under development.
function emptyExtension() {
  const folder = temporaryFolder('extension');
  const manifest = { name: 'empty', publisher: 'test', version: '0.0.0', engines: { vscode: '*' } };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  return folder;
}

/** Prints what is added to a file, until the returned function is called. */
function follow(path) {
  const file = openSync(path, 'a+');
  const print = () => process.stdout.write(readFileSync(file));
  const printing = setInterval(print, 100);
  return () => {
    clearInterval(printing);
    print();
    closeSync(file);
  };
}

/**
 * Calls `run` of the TypeScript file `entry` inside a real extension host, prints its console output as it comes,
 * and returns what it returns, through JSON. `run` is given a function for each of `files` that loads it.
 * `extension` is the folder of the extension under development, already built, or null for none.
 */
export async function runInExtensionHost({
  entry,
  files = [],
  extension = root,
  settings = {},
  folder = temporaryFolder('workspace'),
  env = {},
}) {
  // Inside the project, so that the bundle finds node_modules and shares the extension's `vscode` object.
  const runFolder = temporaryFolder('host', join(root, 'out'));
  const { output, editorLog, outcome } = runFiles(runFolder);
  const extensionTestsPath = await bundle(entry, files, runFolder);
  const vscodeExecutablePath = await findExecutable();

  const stopFollowing = follow(output);
  const editorError = await runTests({
    vscodeExecutablePath,
    extensionTestsPath,
    extensionDevelopmentPath: extension ?? emptyExtension(),
    launchArgs: [folder, ...profileFlags(createProfile(settings))],
    extensionTestsEnv: { ...DESKTOP_ENVIRONMENT, ...env, CONFLICT_SLIDES_ROOT: root, CONFLICT_SLIDES_RUN: runFolder },
  }).then(
    () => undefined,
    (error) => error,
  );
  stopFollowing();

  const finished = !editorError && existsSync(outcome);
  if (existsSync(editorLog) && (!finished || process.env.CONFLICT_SLIDES_VERBOSE)) {
    console.error(`The editor's log:\n${readFileSync(editorLog, 'utf8')}`);
  }
  if (!finished) throw new Error(`The editor did not finish running ${entry}. ${editorError?.message ?? ''}`);
  const { value, error } = readJson(outcome);
  if (error) throw new Error(error);
  return value;
}
