import { statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { createDemoRepository, FIRST_FILE } from './demo/repository.mjs';
import { ensureCodeServer } from './lib/code-server-install.mjs';
import { folderUrl, startCodeServer } from './lib/code-server.mjs';
import { ensureDependencies } from './lib/dependencies.mjs';
import { DESKTOP_ENVIRONMENT, findDesktop } from './lib/desktop.mjs';
import { run } from './lib/processes.mjs';
import { createProfile, profileFlags } from './lib/profile.mjs';
import { argumentPath, root } from './lib/project.mjs';
import { main, withProgress } from './lib/terminal.mjs';

const USAGE = 'Usage: npm start [-- FOLDER]';
const HINT = `In a file with conflicts press Alt+M (macOS: Ctrl+M), then Tab for the next slide and Enter to accept it.
Ctrl+C here ends the editor and drops unsaved changes.`;

function ownFolder(path) {
  const folder = argumentPath(path);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${folder} is not a folder.`);
  return folder;
}

async function openOnDesktop(desktop, folder, file) {
  const { buildExtension } = await import('./lib/bundle.mjs');
  await withProgress('Building', buildExtension);
  const flags = [...profileFlags(createProfile()), `--extensionDevelopmentPath=${root}`, '--disable-workspace-trust'];
  // Electron refuses to run as root with its sandbox.
  if (process.getuid?.() === 0) flags.push('--no-sandbox');
  console.log(`\nOpening ${folder} in VS Code.\n\n${HINT}`);
  await run(desktop, [...flags, folder, ...(file ? [file] : [])], { env: DESKTOP_ENVIRONMENT });
}

async function openInBrowser(folder, file) {
  const { packExtension } = await import('./lib/vsix.mjs');
  const vsixFiles = [await withProgress('Building', packExtension)];
  await ensureCodeServer();
  // Given the folder, code-server opens it at its bare address too.
  const options = { profile: createProfile(), vsixFiles, flags: [folder] };
  const server = await withProgress('Starting VS Code', () => startCodeServer(options));
  const url = folderUrl(server, folder, file ? { openFile: file } : {});
  console.log(`\n  Open      ${url}\n  Password  ${server.password}\n\n${HINT}`);
  const status = await server.ended;
  throw new Error(`code-server stopped (${status}).\n${server.output()}`);
}

main(async () => {
  const { values, positionals } = parseArgs({ options: { help: { type: 'boolean' } }, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  if (positionals.length > 1) throw new Error(USAGE);
  const [own] = positionals.map(ownFolder);
  await ensureDependencies();
  const desktop = await findDesktop();
  const folder =
    own ?? (await withProgress('Making a scratch repository with a conflicted merge', createDemoRepository));
  const file = own ? undefined : join(folder, FIRST_FILE);
  await (desktop ? openOnDesktop(desktop, folder, file) : openInBrowser(folder, file));
});
