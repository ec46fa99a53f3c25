import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { SlideController } from '../../lock/controller';
import { DisposableOwner } from '../../platform/disposableOwner';
import { report } from '../../platform/messages';
import { answerNews, setViewShown } from '../../platform/news';
import type { CommandQueue } from '../../platform/queue';
import { onDidChangeSettings, PREFIX, setting } from '../../platform/settings';
import { Debouncer } from '../../platform/timing';
import type { Action, PageMessage, PageRoom } from './messages';
import type { SlidesPage } from './slidesPage';

const VIEW_ID = `${PREFIX}.slides`;
/** The page is built once the keys have rested this long: the locked keys, or typing. */
const REST_MS = 30;
const TYPING_REST_MS = 120;
/** The editor shrinks within this time of the view's opening. */
const LAYOUT_MS = 3000;

/** The script and the styles stand in the page itself, so that it may load nothing at all. */
async function pageHtml(dist: vscode.Uri): Promise<string> {
  const read = async (name: string): Promise<string> =>
    new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(dist, name)));
  const [style, script] = await Promise.all([read('page.css'), read('page.js')]);
  const nonce = randomUUID();
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html><html lang="en"><head><meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}"><style nonce="${nonce}">${style}</style></head>
    <body><script nonce="${nonce}">${script}</script></body></html>`;
}

const run = (command: string, args?: object): Thenable<unknown> => vscode.commands.executeCommand(command, args);
const focusEditor = (): Thenable<unknown> => run('workbench.action.focusActiveEditorGroup');

function linesOnScreen(editor: vscode.TextEditor | undefined): number {
  return editor?.visibleRanges.reduce((sum, { start, end }) => sum + end.line - start.line, 0) ?? 0;
}

/** The webview: opens it with the lock, sends it the page, and carries out its clicks. No command waits for it. */
export class SlidesView extends DisposableOwner implements vscode.WebviewViewProvider {
  private view: vscode.WebviewView | undefined;
  /** Known once the page has loaded. */
  private room: PageRoom | undefined;
  private sent: { json: string; lock?: number } | undefined;
  /** The page may have lost what it was sent. */
  private isStale = false;
  private building = false;
  /** The user hid the view during this run of locks, so the next lock leaves it hidden. */
  private dismissed = false;
  /** When the view was last opened, and how many lines the lock's editor showed before that. */
  private opened = { at: 0, lines: 0 };
  private readonly update = this.own(new Debouncer(() => void this.send().catch(report), REST_MS));

  constructor(
    private readonly dist: vscode.Uri,
    private readonly controller: SlideController,
    queue: CommandQueue,
    private readonly page: SlidesPage,
  ) {
    super();
    const update = (): void => {
      this.update.dispose();
      if (this.view?.visible) this.update.request(controller.current ? REST_MS : TYPING_REST_MS);
    };
    this.own(
      page.onDidChange(update),
      onDidChangeSettings(update),
      queue.onDidBecomeIdle(() => {
        this.dismissed &&= !!controller.current;
        if (controller.current && this.opensWithLock) this.open();
        update();
      }),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => this.keepLockInSight(textEditor)),
    );
  }

  async resolveWebviewView(view: vscode.WebviewView): Promise<void> {
    [this.view, this.room] = [view, undefined];
    setViewShown(view.visible);
    view.webview.options = { enableScripts: true, localResourceRoots: [] };
    view.webview.onDidReceiveMessage((message: PageMessage) => this.receive(message).catch(report));
    view.onDidChangeVisibility(() => {
      setViewShown(view.visible);
      this.dismissed = !view.visible && !!this.controller.current;
      this.update.request(0);
    });
    view.onDidDispose(() => {
      if (this.view !== view) return;
      [this.view, this.dismissed] = [undefined, !!this.controller.current];
      setViewShown(false);
    });
    view.webview.html = await pageHtml(this.dist);
  }

  async toggle(): Promise<void> {
    if (!this.view?.visible) return this.open();
    this.dismissed = true;
    // No API hides a view or says where it is. A wide one is taken to be in the panel, which then closes too.
    if (this.room?.wide !== false) await run('workbench.action.closePanel');
    else await run(`${VIEW_ID}.removeView`);
    if (vscode.window.activeTextEditor) await focusEditor();
  }

  private get opensWithLock(): boolean {
    const isOpening = Date.now() - this.opened.at < LAYOUT_MS;
    return setting('slidesView') === 'onLock' && !this.dismissed && !this.view?.visible && !isOpening;
  }

  private open(): void {
    this.opened = { at: Date.now(), lines: linesOnScreen(this.controller.current?.editor) };
    run(`${VIEW_ID}.focus`, { preserveFocus: true }).then(undefined, report);
  }

  /** The opening panel takes the editor's lower third, where the lock may be. */
  private keepLockInSight(editor: vscode.TextEditor): void {
    const lock = this.controller.current;
    if (lock?.editor !== editor || Date.now() - this.opened.at > LAYOUT_MS) return;
    if (linesOnScreen(editor) >= this.opened.lines - 1) return;
    this.opened.lines = 0;
    editor.revealRange(lock.region.range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  private async send(): Promise<void> {
    const { view, room } = this;
    if (!view?.visible || !room || this.controller.isChanging) return;
    if (this.building) return this.update.request();
    this.building = true;
    const lock = this.controller.current?.id;
    const page = await this.page.build(room).finally(() => (this.building = false));
    const json = JSON.stringify(page);
    if (this.isStale || json !== this.sent?.json) void view.webview.postMessage(page);
    [this.sent, this.isStale] = [{ json, lock }, false];
  }

  private async receive(message: PageMessage): Promise<void> {
    if (message.type === 'room') {
      // A page that has loaded anew, as after a move to a side bar, starts with this message too.
      [this.room, this.isStale] = [message.room, true];
      this.update.request(0);
    } else if (message.type === 'unfold') {
      this.page.toggleFolding();
    } else if (message.type === 'leave') {
      // Text can be copied from the view, but never at the cost of the locked keys.
      if (this.controller.current || !message.hasSelection) await focusEditor();
    } else {
      await this.runClicked(message.action);
    }
  }

  /** Runs only what the page was offered, and like a lens only on the lock that it was drawn for. */
  private async runClicked(action: Action): Promise<void> {
    const { json, lock } = this.sent ?? {};
    await focusEditor();
    if (!json?.includes(JSON.stringify(action))) return;
    if ('news' in action) await answerNews(action.news, action.label);
    else if ('open' in action) await run('vscode.open', vscode.Uri.parse(action.open));
    else await run(`${PREFIX}.${action.command}`, { ...action.args, lock });
  }
}
