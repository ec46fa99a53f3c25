import { runTests } from '@vscode/test-electron';
import { closeSync, cpSync, existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { runFiles } from '../host/run-files.mjs';
import { temporaryFolder } from './cleanup.mjs';
import { ensureCodeServer } from './code-server-install.mjs';
import { DESKTOP_ENVIRONMENT, findDesktop } from './desktop.mjs';
import { bundleForHost } from './host-bundle.mjs';
import { createProfile, profileFlags } from './profile.mjs';
import { WINDOWS } from './programs.mjs';
import { readJson, root } from './project.mjs';
import { BROWSER, ensureTools } from './tools.mjs';

/** What starts the editor, installed if need be. */
export async function findExecutable() {
  const desktop = await findDesktop();
  if (desktop) return desktop;
  await ensureTools(BROWSER);
  await ensureCodeServer();
  return join(root, 'scripts/host/launcher.mjs');
}

// VS Code runs tests only in a window that has an extension under development.
function emptyExtension() {
  const folder = temporaryFolder('extension');
  const manifest = { name: 'empty', publisher: 'test', version: '0.0.0', engines: { vscode: '*' } };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  return folder;
}

// On Windows, `runTests` hands its arguments to a shell as they are, and a user's folder may have a space in its name.
const quoted = (argument) => (WINDOWS ? `"${argument}"` : argument);

/** Prints what is added to a file, until the returned function is called. */
function follow(path, write) {
  const file = openSync(path, 'a+');
  const print = () => write(readFileSync(file, 'utf8'));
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
 * `otherExtensions` are folders of extensions to install beside it.
 */
export async function runInExtensionHost({
  entry,
  files = [],
  extension = /** @type {string | null} */ (root),
  otherExtensions = [],
  settings = {},
  folder = temporaryFolder('workspace'),
  env = {},
  print = (text) => void process.stdout.write(text),
}) {
  // Inside the project, so that the bundle finds node_modules and shares the extension's `vscode` object.
  const runFolder = temporaryFolder('host', join(root, 'out'));
  const { output, editorLog, outcome } = runFiles(runFolder);
  const { bundle, withSourceLines } = await bundleForHost(entry, files, runFolder);
  const vscodeExecutablePath = await findExecutable();
  const profile = createProfile(settings);
  for (const other of otherExtensions) cpSync(other, join(profile.extensions, basename(other)), { recursive: true });

  const stopFollowing = follow(output, (text) => print(withSourceLines(text)));
  const editorError = await runTests({
    vscodeExecutablePath,
    extensionTestsPath: quoted(bundle),
    extensionDevelopmentPath: quoted(extension ?? emptyExtension()),
    launchArgs: [folder, ...profileFlags(profile)].map(quoted),
    // Otherwise it adds a profile of its own, not knowing ours in quotes.
    reuseMachineInstall: true,
    extensionTestsEnv: { ...DESKTOP_ENVIRONMENT, ...env, CONFLICT_SLIDES_ROOT: root, CONFLICT_SLIDES_RUN: runFolder },
  }).then(
    () => undefined,
    (error) => error,
  );
  stopFollowing();

  const finished = !editorError && existsSync(outcome);
  if (existsSync(editorLog) && (!finished || process.env.CONFLICT_SLIDES_VERBOSE)) {
    print(`The editor's log:\n${readFileSync(editorLog, 'utf8')}\n`);
  }
  if (!finished) throw new Error(`The editor did not finish running ${entry}. ${editorError?.message ?? ''}`);
  const { value, error } = readJson(outcome);
  if (error) throw new Error(withSourceLines(error));
  return value;
}
