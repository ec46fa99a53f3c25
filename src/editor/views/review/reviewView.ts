import * as vscode from 'vscode';
import type { DetailedFinding, Finding } from '../../../review/finding';
import { setContextKey } from '../../platform/contextKey';
import { DisposableOwner } from '../../platform/disposableOwner';
import { fileName, shorten } from '../../platform/messages';
import { PREFIX } from '../../platform/settings';
import type { CurrentReview } from '../../workspace/currentReview';
import { type FileReview, findingsToShow } from '../../workspace/mergeReview';
import { firstLine } from '../wording';
import { countFindings, describeFinding, describeSource, explainKind } from './wording';

/** A file, or one of its findings. A node is also the argument of the commands in its menu. */
type Node = Pick<FileReview, 'uri' | 'source'> & { finding?: DetailedFinding };

const VIEW = `${PREFIX}.review`;
/** More rows than anyone reads would only hold up the extension host. */
const MOST_ROWS = 500;
const MOST_EXPANDED = 50;
const TOOLTIP_LINES = 12;
const LONGEST_LINE = 160;

const ICONS: Record<Finding['kind'], [icon: string, color?: string]> = {
  markers: ['git-merge', 'list.errorForeground'],
  lost: ['error', 'list.errorForeground'],
  outside: ['warning', 'list.warningForeground'],
  novel: ['edit'],
  dropped: ['diff-removed'],
};

/** The Merge Review view, which has the side bar to itself while a review is open. */
export class ReviewView extends DisposableOwner implements vscode.TreeDataProvider<Node> {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeTreeData = this.changed.event;
  private view: vscode.TreeView<Node> | undefined;
  private findings: Finding[] = [];

  constructor(private readonly current: CurrentReview) {
    super();
    this.own(current.onDidChange(() => this.redraw()));
  }

  async reveal(): Promise<void> {
    await vscode.commands.executeCommand(`${VIEW}.focus`);
  }

  getChildren(node?: Node): Node[] {
    if (!node) {
      const files = this.current.review?.files.filter((file) => findingsToShow(file).length > 0) ?? [];
      return files.map(({ uri, source }) => ({ uri, source }));
    }
    return this.findingsOf(node)
      .slice(0, MOST_ROWS)
      .map((finding) => ({ ...node, finding }));
  }

  getTreeItem(node: Node): vscode.TreeItem {
    const file = this.current.fileAt(node.uri, node.source);
    if (node.finding) return findingItem(node, node.finding, file?.texts !== undefined);
    const findings = this.findingsOf(node);
    const { Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
    const path = vscode.workspace.asRelativePath(node.uri);
    const folder = path.slice(0, -fileName(node.uri).length - 1);
    // Most resolutions drop something on purpose, so those rows would bury the others.
    const matters = findings.some(({ kind }) => kind !== 'dropped') || this.findings.length <= MOST_EXPANDED;
    return {
      id: `${node.source} ${node.uri.toString()}`,
      resourceUri: node.uri,
      iconPath: vscode.ThemeIcon.File,
      description: [file && describeSource(file), countFindings(findings), folder].filter(Boolean).join(' · '),
      tooltip: `${path}: ${countFindings(findings)}`,
      collapsibleState: matters && findings.length <= MOST_EXPANDED ? Expanded : Collapsed,
      contextValue:
        canEdit(node) && file?.texts && findings.some(({ kind }) => kind === 'lost') ? 'withLosses' : node.source,
    };
  }

  private findingsOf({ uri, source }: Node): DetailedFinding[] {
    const file = this.current.fileAt(uri, source);
    return file ? findingsToShow(file) : [];
  }

  private redraw(): void {
    const { review } = this.current;
    void setContextKey('hasReview', review !== undefined);
    this.findings = review?.files.flatMap(findingsToShow) ?? [];
    this.view ??= this.own(vscode.window.createTreeView(VIEW, { treeDataProvider: this }));
    this.view.description = [review?.commit?.slice(0, 12), countFindings(this.findings)].filter(Boolean).join(' · ');
    this.view.message = this.findings.length === 0 ? vscode.l10n.t('Nothing is lost or added.') : undefined;
    this.changed.fire();
  }
}

function canEdit({ source }: Node): boolean {
  return source === 'working' || source === 'commit';
}

function findingItem(node: Node, finding: DetailedFinding, isText: boolean): vscode.TreeItem {
  const { kind, startLine, lines, merged, conflict } = finding;
  const [icon, color] = ICONS[kind];

  const quoted = lines.slice(0, TOOLTIP_LINES).map((text) => shorten(text, LONGEST_LINE));
  const canPutBack = (merged ?? conflict) && canEdit(node);
  return {
    label: describeFinding(finding),
    description: isText ? `${startLine + 1}: ${firstLine(lines) || vscode.l10n.t('(blank lines)')}` : undefined,
    tooltip: [explainKind(kind), '', ...quoted, ...(lines.length > quoted.length ? ['…'] : [])].join('\n').trimEnd(),
    iconPath: new vscode.ThemeIcon(icon, color === undefined ? undefined : new vscode.ThemeColor(color)),
    contextValue: canPutBack ? 'finding' : undefined,
    command: { command: `${PREFIX}.showFinding`, title: '', arguments: [node] },
  };
}
