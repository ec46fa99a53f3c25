import { chromium } from 'playwright-core';
import { BROWSER, ensureTools, findTool } from './tools.mjs';

const LOOPBACK = '127.0.0.1';
const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--js-flags=--min-semi-space-size=64 --max-semi-space-size=64',
  '--no-proxy-server',
  // No other name or address resolves, for pages, workers and Chromium itself. Playwright's routes would turn the cache off.
  `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${LOOPBACK}`,
];

/** Headless Chromium that reaches loopback only. Playwright ends it with this process. */
export async function launchBrowser() {
  await ensureTools(BROWSER);
  return chromium.launch({ executablePath: findTool(BROWSER), args: FLAGS });
}

/** A page with storage of its own, logged in to a code-server. */
export async function newPage(browser, { address, password }, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    locale: 'en-US',
    permissions: ['clipboard-read', 'clipboard-write'],
    reducedMotion: 'reduce',
    // Otherwise the server compresses 20 MB of workbench for each page.
    extraHTTPHeaders: { 'Accept-Encoding': 'identity' },
    ...options,
  });
  await context.request.post(`${address}/login`, { form: { password }, maxRedirects: 0 });
  return context.newPage();
}
