import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Browser } from 'playwright-core';
import { launchBrowser, newPage } from '../../scripts/lib/browser.mjs';
import { remove, temporaryFolder } from '../../scripts/lib/cleanup.mjs';
import { folderUrl, startCodeServer } from '../../scripts/lib/code-server.mjs';
import { LEAN_SETTINGS, leanEnvironment } from '../../scripts/lib/lean.mjs';
import { createProfile, overrideSettings, writeKeybindings, writeSettings } from '../../scripts/lib/profile.mjs';
import { writeFiles } from '../../scripts/lib/project.mjs';
import { packExtension, packFolder } from '../../scripts/lib/vsix.mjs';
import { until } from '../support/until';
import { clearWindow, CLEARING_KEYS } from './support/clear';
import { type System, SYSTEMS } from './support/keyboard';
import { SlowLink } from './support/link';
import { type Settings, Window } from './support/window';

export { until, untilEqual } from '../support/until';
export type { Window };

interface WorkbenchOptions {
  settings?: Settings;
  /** With workspace trust on, folders open in Restricted Mode. */
  workspaceTrust?: boolean;
  /** Further extensions to install: folders or .vsix files. */
  extensions?: string[];
  /** Variables for the server, and so for the extension host. */
  env?: Record<string, string | undefined>;
}

interface WindowOptions {
  /** A new, empty one by default. */
  folder?: string;
  /** Files to write into the folder first, by relative path. */
  files?: Record<string, string | Uint8Array>;
  /** A .code-workspace file in the folder, to open in the folder's place. */
  workspaceFile?: string;
  /** User settings on top of the workbench's, until the next window opens. */
  settings?: Settings;
  /** Whose key bindings the window has. Other systems than Linux reach the server through `window.link`. */
  system?: System;
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
}

/** code-server with the packaged extension installed in a clean profile, and a browser. One serves many tests. */
export class Workbench {
  /** The window that `reuse` gave last, and the folder that its workspace is. */
  private shared?: { window: Window; workspace: string; system: System };

  private constructor(
    private readonly server: Awaited<ReturnType<typeof startCodeServer>>,
    private readonly link: SlowLink,
    private readonly browser: Browser,
    private readonly profile: ReturnType<typeof createProfile>,
    private readonly settings: Settings,
  ) {}

  static async start({ settings = {}, extensions = [], ...options }: WorkbenchOptions = {}): Promise<Workbench> {
    const vsixFiles = await Promise.all([
      process.env.CONFLICT_SLIDES_VSIX ?? packExtension(),
      ...extensions.map((path) => (path.endsWith('.vsix') ? resolve(path) : packFolder(path))),
    ]);
    const profile = createProfile(settings);
    writeKeybindings(profile, CLEARING_KEYS);
    const env = { ...(await leanEnvironment()), ...options.env };
    const [server, browser] = await Promise.all([
      startCodeServer({ profile, vsixFiles, ...options, env }),
      launchBrowser(),
    ]);
    return new Workbench(server, await SlowLink.to(server.address), browser, profile, {
      ...LEAN_SETTINGS,
      ...settings,
    });
  }

  /** Opens a folder in a fresh page. The extension may still be starting: wait for its first sign with `until`. */
  async open(options: WindowOptions = {}): Promise<Window> {
    const {
      folder = temporaryFolder('workspace'),
      files = {},
      settings = {},
      workspaceFile,
      system = 'linux',
      ...display
    } = options;
    writeFiles(folder, files);
    writeSettings(this.profile, { ...this.settings, ...settings });

    this.link.roundTripMs = 0;
    const server = system === 'linux' ? this.server : { ...this.server, address: this.link.address };
    const userAgent = `Mozilla/5.0 (${SYSTEMS[system].agent}) AppleWebKit/537.36 Chrome/${this.browser.version()}`;
    const page = await newPage(this.browser, server, { userAgent, ...display });
    const window = new Window(page, folder, this.settingsChanger(), this.link);
    const url = folderUrl(server, join(folder, workspaceFile ?? ''));
    await window.page.goto(workspaceFile ? url.replace('?folder=', '?workspace=') : url, { waitUntil: 'commit' });
    await window.ready();
    return window;
  }

  /**
   * Gives the same page each time, with nothing open in it, which saves the many seconds that a page takes to load.
   * The window's `folder` is a new one inside the workspace, and the extension keeps running.
   */
  async reuse({
    files = {},
    settings = {},
    system = 'linux',
  }: Pick<WindowOptions, 'files' | 'settings' | 'system'> = {}): Promise<Window> {
    this.link.roundTripMs = 0;
    if (this.shared && this.shared.system !== system) await this.closeWindows();
    if (this.shared) {
      await clearWindow(this.shared.window.page);
      remove(this.shared.window.folder);
    }
    const workspace = this.shared?.workspace ?? temporaryFolder('workspace');
    const { page } = this.shared?.window ?? (await this.open({ folder: workspace, system }));
    const window = new Window(page, temporaryFolder('case', workspace), this.settingsChanger(), this.link);
    this.shared = { window, workspace, system };
    writeFiles(window.folder, files);
    // The title shows when the settings have arrived.
    const title = basename(window.folder);
    window.changeSettings({ ...settings, 'window.title': title });
    await until(async () => (await page.title()).includes(title));
    return window;
  }

  /** All that the extension has written to its output channel, in every window so far. */
  log(): string {
    const folder = join(this.profile.userData, 'logs');
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('Conflict Slides.log'),
    );
    return names.map((name) => readFileSync(join(folder, name), 'utf8')).join('');
  }

  /** A folder of the extension's own storage. */
  storage(name: string): string {
    return join(this.profile.userData, 'User/globalStorage/conflict-slides.conflict-slides', name);
  }

  private settingsChanger(): (changes: Settings) => void {
    const changed = {};
    return (changes) => overrideSettings(this.profile, Object.assign(changed, changes));
  }

  async closeWindows(): Promise<void> {
    this.shared = undefined;
    await Promise.all(this.browser.contexts().map((context) => context.close()));
  }

  async stop(): Promise<void> {
    this.server.stop();
    this.link.close();
    await this.browser.close();
  }
}
