import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { SlideController } from '../lock/controller';
import { countConflicts } from '../platform/counts';
import { DisposableOwner } from '../platform/disposableOwner';
import { openDocumentAt } from '../platform/editors';
import { fileName, withoutIcons } from '../platform/messages';
import { isNotebookFile } from '../platform/notebooks';
import { PREFIX } from '../platform/settings';
import { Debouncer, pacer } from '../platform/timing';
import { describeFile } from '../workspace/conflictKinds';
import { conflictsOnDisk } from '../workspace/disk';
import { awaitsRegeneration, hasMarkers, type ConflictedFile, type ConflictedFiles } from '../workspace/files';
import { firstLine } from './wording';

/** A node is also the argument of the commands in its menu. */
type Node = ConflictedFile | { uri: vscode.Uri; conflict: Conflict };

const MOST_EXPANDED = 50;
/** More rows than anyone reads would only hold up the extension host. */
const MOST_ROWS = 1000;
const REDRAW_MS = 100;

/** The Conflicts view in Source Control. */
export class ConflictsView extends DisposableOwner implements vscode.TreeDataProvider<Node> {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeTreeData = this.changed.event;
  private view: vscode.TreeView<Node> | undefined;
  private expanded = true;
  private readonly pause = pacer();
  private lastItem = Promise.resolve();

  constructor(
    private readonly documents: DocumentConflicts,
    private readonly controller: SlideController,
    private readonly files: ConflictedFiles,
  ) {
    super();
    const redraw = this.own(new Debouncer(() => this.redraw(), REDRAW_MS));
    this.own(files.onDidChange(() => redraw.request()));
  }

  async getChildren(node?: Node): Promise<Node[]> {
    if (!node) return this.files.all;
    const { uri } = node;
    const conflicts = await this.conflictsOf(uri);
    return conflicts.slice(0, MOST_ROWS).map((conflict) => ({ uri, conflict }));
  }

  /** VS Code asks for all items at once, so they are made in turn, with pauses. */
  async getTreeItem(node: Node): Promise<vscode.TreeItem> {
    await (this.lastItem = this.lastItem.then(this.pause));
    return 'conflict' in node ? conflictItem(node.uri, node.conflict) : fileItem(node, this.expanded);
  }

  private async conflictsOf(uri: vscode.Uri): Promise<Conflict[]> {
    const document = openDocumentAt(uri);
    return document ? this.controller.conflictsIn(document) : conflictsOnDisk(uri, this.documents.optionsFor(uri));
  }

  private redraw(): void {
    const { files } = this;
    if (!files.listed && !this.view) return;
    const { left, total } = files.progress();
    this.expanded = total <= MOST_EXPANDED;
    this.view ??= this.own(
      vscode.window.createTreeView(`${PREFIX}.conflicts`, { treeDataProvider: this, canSelectMany: true }),
    );
    this.view.description = vscode.l10n.t('{0} of {1} resolved', total - left, total);
    this.view.badge = left > 0 ? { value: left, tooltip: countConflicts(left) } : undefined;
    this.changed.fire();
  }
}

function nextStepIn(file: ConflictedFile): [state: string, command: string, contextValue: string] {
  if (hasMarkers(file)) return [countConflicts(file.left), `${PREFIX}.lock`, 'open'];
  if (awaitsRegeneration(file)) return [vscode.l10n.t('to be regenerated'), `${PREFIX}.regenerate`, 'markerless'];
  if (file.left === 0 && !file.reused) return [describeFile(file), 'vscode.open', 'finished'];
  return [describeFile(file), `${PREFIX}.keepVersion`, 'markerless'];
}

function fileItem(file: ConflictedFile, expanded: boolean): vscode.TreeItem {
  const { uri, repository } = file;
  const { None, Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
  const path = vscode.workspace.asRelativePath(uri);
  const [state, command, contextValue] = nextStepIn(file);
  return {
    id: uri.toString(),
    resourceUri: uri,
    iconPath: vscode.ThemeIcon.File,
    description: [state, path.slice(0, -fileName(uri).length - 1)].filter(Boolean).join(' · '),
    tooltip: `${path}: ${state}`,
    collapsibleState: hasMarkers(file) && !isNotebookFile(uri) ? (expanded ? Expanded : Collapsed) : None,
    contextValue: repository ? contextValue : 'open',
    command: { command, title: '', arguments: [uri] },
  };
}

function conflictItem(uri: vscode.Uri, { startLine, sides }: Conflict): vscode.TreeItem {
  const preview = sides.map(firstLine).find(Boolean) ?? vscode.l10n.t('(blank lines)');
  return {
    label: withoutIcons(preview),
    description: vscode.l10n.t('line {0}', startLine + 1),
    tooltip: sides.map(firstLine).join('\n'),
    iconPath: new vscode.ThemeIcon('git-merge'),
    // A selection gets only the commands that all its rows have, and Select All takes these rows too.
    contextValue: 'conflict',
    command: { command: `${PREFIX}.lock`, title: '', arguments: [{ uri, line: startLine }] },
  };
}
