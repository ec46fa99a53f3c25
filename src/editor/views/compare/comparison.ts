import * as vscode from 'vscode';
import type { VersionCache } from '../../documents/versionCache';
import type { ActiveLock } from '../../lock/activeLock';
import type { SlideController } from '../../lock/controller';
import { DisposableOwner } from '../../platform/disposableOwner';
import { fileName, report } from '../../platform/messages';
import type { CommandQueue } from '../../platform/queue';
import { Debouncer } from '../../platform/timing';
import { textToCompare, type Comparable } from './versions';
import { SCHEME, VirtualDocuments } from './virtualDocuments';

export interface Pair {
  left?: Comparable;
  right?: Comparable;
}

export interface Request {
  pairs: Pair[];
  wholeFile: boolean;
}

/** Fills in what the caller left out: ours against theirs while markers are shown, then the base against the slide. */
function complete({ left, right }: Pair, { shown, analysis }: ActiveLock): Required<Pair> {
  if (!left && !right && shown.kind !== 'slide') return { left: 'ours', right: 'theirs' };
  return { left: left ?? (analysis.conflict.base && right !== 'base' ? 'base' : 'ours'), right: right ?? 'shown' };
}

function ownTabs(): (vscode.Tab & { input: vscode.TabInputTextDiff })[] {
  return vscode.window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter(
      (tab): tab is vscode.Tab & { input: vscode.TabInputTextDiff } => tab.input instanceof vscode.TabInputTextDiff,
    )
    .filter((tab) => tab.input.modified.scheme === SCHEME);
}

/** The diff editors beside the locked editor. They follow the slide and the lock, and close when the lock ends. */
export class Comparison extends DisposableOwner {
  readonly texts = this.own(new VirtualDocuments());
  private request: Request | undefined;
  /** The addresses of the open pairs of documents, joined, to tell whether anything has to be reopened. */
  private opened = '';
  private drawing: Promise<void> = Promise.resolve();

  constructor(
    private readonly versionCache: VersionCache,
    private readonly controller: SlideController,
    queue: CommandQueue,
  ) {
    super();
    const update = this.own(new Debouncer(() => queue.busy || void this.show(this.request).catch(report), 0));
    const request = (): unknown => this.request && update.request();
    this.own(
      controller.onDidChange(request),
      queue.onDidBecomeIdle(request),
      vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
        if (!this.request || closed.length === 0) return;
        void this.drawing.then(() => (ownTabs().length === 0 ? this.show(undefined) : undefined));
      }),
    );
  }

  get showing(): Request | undefined {
    return this.request;
  }

  /** With undefined, closes the diff editors. */
  show(request: Request | undefined): Promise<void> {
    this.request = request;
    const drawn = this.drawing.then(() => this.draw());
    this.drawing = drawn.catch(() => undefined);
    return drawn;
  }

  private async draw(): Promise<void> {
    const lock = this.controller.current;
    if (!lock) this.request = undefined;
    const diffs = lock && this.request ? await this.prepare(lock, this.request) : [];
    const keyOf = (left: vscode.Uri, right: vscode.Uri): string => `${left.toString()} ${right.toString()}`;
    const wanted = diffs.map(({ left, right }) => keyOf(left, right));
    if (wanted.join() === this.opened) return;
    this.opened = wanted.join();
    const hadKeyboard = lock !== undefined && vscode.window.activeTextEditor === lock.editor;
    const { viewColumn: home } = vscode.window.tabGroups.activeTabGroup;
    for (const [index, { left, right, title }] of diffs.entries()) {
      // Any column but "beside" becomes the active one, whatever `preserveFocus` says.
      const viewColumn = index === 0 ? vscode.ViewColumn.Beside : Number(home) + 1 + index;
      const options = { viewColumn, preserveFocus: true, preview: false };
      await vscode.commands.executeCommand('vscode.diff', left, right, title, options);
    }
    const stale = ownTabs().filter(
      ({ input, isActive }) => !isActive || !wanted.includes(keyOf(input.original, input.modified)),
    );
    if (stale.length > 0) await vscode.window.tabGroups.close(stale, true);
    if (hadKeyboard && diffs.length > 1) {
      await vscode.window.showTextDocument(lock.document, lock.editor.viewColumn);
    }
  }

  private async prepare(
    lock: ActiveLock,
    { pairs, wholeFile }: Request,
  ): Promise<{ left: vscode.Uri; right: vscode.Uri; title: string }[]> {
    const put = (name: Comparable): Promise<vscode.Uri> =>
      this.texts.put(lock.document, name, textToCompare(this.versionCache, lock, name, wholeFile) ?? '');
    const diffs = pairs.map(async (pair) => {
      const { left, right } = complete(pair, lock);
      const title = `${vscode.l10n.t(left)} ↔ ${vscode.l10n.t(right)} (${fileName(lock.document.uri)})`;
      return { left: await put(left), right: await put(right), title };
    });
    return Promise.all(diffs);
  }
}
