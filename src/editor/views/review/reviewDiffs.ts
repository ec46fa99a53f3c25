import * as vscode from 'vscode';
import { merge } from '../../../merge/merge';
import type { Finding } from '../../../review/finding';
import { setContextKey } from '../../platform/contextKey';
import { DisposableOwner } from '../../platform/disposableOwner';
import { fileName } from '../../platform/messages';
import type { CurrentReview } from '../../workspace/currentReview';
import { type FileReview, findingsToShow } from '../../workspace/mergeReview';

const SCHEME = 'conflict-slides-review';
const AUTOMATIC = 'automatic';

/** The file that the active tab compares with its automatic merge, if it is such a tab. */
export function fileInActiveDiff(): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const isReview = input instanceof vscode.TabInputTextDiff && input.original.scheme === SCHEME;
  return isReview ? realFile(input.original) : undefined;
}

function realFile(uri: vscode.Uri): vscode.Uri {
  return uri.with({ scheme: 'file', query: '' });
}

/** The diff editors of a review: the automatic merge on the left, and the result on the right. */
export class ReviewDiffs extends DisposableOwner implements vscode.TextDocumentContentProvider {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.Uri>());
  readonly onDidChange = this.changed.event;
  /** What each open text of ours was made from. */
  private readonly madeFrom = new Map<string, unknown>();

  constructor(private readonly current: CurrentReview) {
    super();
    const noteTab = (): void => void setContextKey('inReviewDiff', fileInActiveDiff() !== undefined);
    this.own(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.madeFrom.delete(uri.toString())),
      vscode.window.tabGroups.onDidChangeTabs(noteTab),
      vscode.window.tabGroups.onDidChangeTabGroups(noteTab),
      current.onDidChange(() => this.update()),
    );
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    const source = this.sourceOf(uri);
    this.madeFrom.set(uri.toString(), source);
    if (typeof source !== 'object') return source ?? '';
    return merge(source.base, source.ours, source.theirs, { style: 'diff3' }).text;
  }

  async showFinding(file: FileReview, { startLine }: Finding, preserveFocus: boolean): Promise<void> {
    if (!file.texts) return vscode.commands.executeCommand('vscode.open', file.uri, { preserveFocus });
    const title = vscode.l10n.t('{0} (automatic merge ↔ result)', fileName(file.uri));
    const options = { selection: new vscode.Range(startLine, 0, startLine, 0), preview: true, preserveFocus };
    await vscode.commands.executeCommand('vscode.diff', ...sidesOf(file), title, options);
  }

  async showAll(files: FileReview[]): Promise<void> {
    const shown = files.filter((file) => file.texts && findingsToShow(file).length > 0);
    const rows = shown.map((file) => [file.uri, ...sidesOf(file)]);
    await vscode.commands.executeCommand('vscode.changes', vscode.l10n.t('Automatic merge ↔ result'), rows);
  }

  private sourceOf(uri: vscode.Uri): NonNullable<FileReview['texts']>['versions' | 'result'] | undefined {
    if (uri.query === AUTOMATIC) return this.current.fileAt(realFile(uri))?.texts?.versions;
    return this.current.fileAt(realFile(uri), uri.query)?.texts?.result;
  }

  /** A diff whose file has left the review would show the whole file as added. */
  private update(): void {
    for (const [key, source] of this.madeFrom) {
      const uri = vscode.Uri.parse(key);
      if (![source, undefined].includes(this.sourceOf(uri))) this.changed.fire(uri);
    }
    const isGone = (uri: vscode.Uri): boolean => uri.scheme === SCHEME && this.sourceOf(uri) === undefined;
    const stale = vscode.window.tabGroups.all
      .flatMap((group) => group.tabs)
      .filter(({ input, isDirty }) => !isDirty && input instanceof vscode.TabInputTextDiff && isGone(input.original));
    if (stale.length > 0) void vscode.window.tabGroups.close(stale, true);
  }
}

function sidesOf({ uri, source }: FileReview): [vscode.Uri, vscode.Uri] {
  const text = (query: string): vscode.Uri => uri.with({ scheme: SCHEME, query });
  return [text(AUTOMATIC), source === 'working' ? uri : text(source)];
}
