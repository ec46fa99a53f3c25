import { createHash, randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { ensureCodeServer } from './code-server-install.mjs';
import { run, start } from './processes.mjs';
import { profileFlags } from './profile.mjs';
import { usesOldestEditor } from './project.mjs';

const START_LIMIT_MS = 60_000;
const FLAGS = ['--disable-telemetry', '--disable-update-check', '--disable-proxy', '--ignore-last-opened'];
/** These only save time, and the oldest code-server does not know them. */
const SPEED_FLAGS = ['--vscode-option', 'disable-websocket-compression', '--vscode-option', 'force-disable-user-env'];
const ENVIRONMENT = {
  EXTENSIONS_GALLERY: '{}',
  // These would override the address and the password, or hand the folder to the editor whose terminal this is.
  CODE_SERVER_HOST: undefined,
  PORT: undefined,
  PASSWORD: undefined,
  HASHED_PASSWORD: undefined,
  VSCODE_IPC_HOOK_CLI: undefined,
};

async function addressOf(server) {
  let running = true;
  const ended = server.ended.then(() => (running = false));
  for (const deadline = Date.now() + START_LIMIT_MS; running && Date.now() < deadline;) {
    const listening = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(server.output());
    if (listening) return listening[1];
    await Promise.race([ended, sleep(50)]);
  }
  server.stop();
  throw new Error(`code-server did not start.\n${server.output()}`);
}

/** Installs the .vsix files into a profile and serves it on a free loopback port, behind a generated password. */
export async function startCodeServer({
  profile,
  vsixFiles = /** @type {string[]} */ ([]),
  workspaceTrust = false,
  flags = [],
  env = {},
}) {
  const { node, entry } = await ensureCodeServer();
  const password = randomBytes(12).toString('hex');
  // Given the password itself, code-server runs Argon2 for every request. A random one needs no slow hash.
  const hash = createHash('sha256').update(password).digest('hex');
  const config = join(profile.userData, 'code-server.yaml');
  writeFileSync(config, `bind-addr: 127.0.0.1:0\nauth: password\nhashed-password: "${hash}"\n`, { mode: 0o600 });

  const args = [entry, `--config=${config}`, ...profileFlags(profile), ...FLAGS];
  const options = { env: { ...ENVIRONMENT, ...env } };
  const installs = vsixFiles.map((file) => `--install-extension=${file}`);
  if (installs.length > 0) await run(node, [...args, ...installs], options);

  const server = start(
    node,
    [
      ...args,
      ...(usesOldestEditor() ? [] : SPEED_FLAGS),
      ...flags,
      ...(workspaceTrust ? [] : ['--disable-workspace-trust']),
    ],
    options,
  );
  return { ...server, password, address: await addressOf(server) };
}

/** The page that opens a folder. `payload` maps the workbench's start-up options to paths on the server. */
export function folderUrl({ address }, folder, payload = {}) {
  const remote = (path) => address.replace('http', 'vscode-remote') + pathToFileURL(path).pathname;
  const pairs = Object.entries(payload).map(([name, path]) => [name, remote(path)]);
  const query = pairs.length > 0 ? `&payload=${encodeURIComponent(JSON.stringify(pairs))}` : '';
  return `${address}/?folder=${encodeURIComponent(folder).replaceAll('%2F', '/')}${query}`;
}
