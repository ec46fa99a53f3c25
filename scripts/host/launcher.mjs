#!/usr/bin/env node
// Takes the flags that @vscode/test-electron gives desktop VS Code, and runs the same tests in code-server.
import { appendFileSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { launchBrowser, newPage } from '../lib/browser.mjs';
import { folderUrl, startCodeServer } from '../lib/code-server.mjs';
import { leanEnvironment } from '../lib/lean.mjs';
import { main } from '../lib/terminal.mjs';
import { runFiles } from './run-files.mjs';

const SILENCE_LIMIT_S = 120;

const { values: flags, positionals } = parseArgs({ strict: false });
const { editorLog, heartbeat } = runFiles();

// The workbench reports nothing when its extension host never starts, crashes or hangs.
async function failOnSilence() {
  const started = Date.now();
  const lastBeat = () => statSync(heartbeat, { throwIfNoEntry: false })?.mtimeMs ?? started;
  while (Date.now() - lastBeat() < SILENCE_LIMIT_S * 1000) await sleep(1000);
  throw new Error(`The extension host has shown no sign of life for ${SILENCE_LIMIT_S} s.`);
}

/** Runs in the page, and does what VS Code's `--enable-smoke-test-driver` does. The oldest code-server lacks that flag. */
function enableTestDriver() {
  const { document } = globalThis;
  const change = () => {
    const { dataset } = document.getElementById('vscode-workbench-web-configuration') ?? {};
    if (!dataset) return;
    const settings = JSON.parse(dataset.settings);
    const developmentOptions = { ...settings.developmentOptions, enableSmokeTestDriver: true };
    dataset.settings = JSON.stringify({ ...settings, developmentOptions, _wrapWebWorkerExtHostInIframe: false });
  };
  // The page has been read by then, and the workbench's script has not yet run.
  document.addEventListener('readystatechange', change, { once: true });
}

// Standard input closes when the script that started this one ends, however it ends.
process.stdin.on('end', () => process.exit(1)).resume();

main(async () => {
  const profile = { userData: flags['user-data-dir'], extensions: flags['extensions-dir'] };
  const [server, browser] = await Promise.all([
    startCodeServer({ profile, env: await leanEnvironment() }),
    launchBrowser(),
  ]);
  const page = await newPage(browser, server);
  await page.addInitScript(enableTestDriver);
  await page.exposeFunction('codeAutomationLog', (type, args) => {
    appendFileSync(editorLog, `${type}: ${args.join(' ')}\n`);
  });
  await page.exposeFunction('codeAutomationExit', (code) => process.exit(code));

  const { extensionDevelopmentPath, extensionTestsPath } = flags;
  const url = folderUrl(server, positionals[0], { extensionDevelopmentPath, extensionTestsPath });
  await page.goto(url, { waitUntil: 'domcontentloaded', timeout: 0 });
  // The window is laid out and takes the focus as ever, but no time goes into painting it.
  if (process.env.CONFLICT_SLIDES_UNPAINTED) await page.addStyleTag({ content: 'body { opacity: 0 }' });
  await failOnSilence();
});
