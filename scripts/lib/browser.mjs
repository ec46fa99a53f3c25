import { chromium } from 'playwright-core';
import { ensureTools, findTool } from './tools.mjs';

const LOOPBACK = '127.0.0.1';
const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-proxy-server',
  // Covers what a page's routes cannot see: service workers, web sockets and Chromium's own requests.
  `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${LOOPBACK}`,
];

/** Headless Chromium that reaches loopback only. Playwright ends it with this process. */
export async function launchBrowser() {
  await ensureTools('chromium');
  return chromium.launch({ executablePath: findTool('chromium'), args: FLAGS });
}

/** A page with storage of its own, logged in to a code-server. */
export async function newPage(browser, { address, password }, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    locale: 'en-US',
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  await context.route(
    ({ protocol, hostname }) => protocol.startsWith('http') && hostname !== LOOPBACK,
    (route) => route.abort(),
  );
  await context.request.post(`${address}/login`, { form: { password }, maxRedirects: 0 });
  return context.newPage();
}
