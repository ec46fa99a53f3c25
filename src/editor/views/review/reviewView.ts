import * as vscode from 'vscode';
import type { FileFinding } from '../../../jobs/review/properties';
import type { Finding } from '../../../review/finding';
import { countFindings, describeFinding, explainFinding } from '../../../review/wording';
import type { PastMerge } from '../../../vcs/merges';
import { setContextKey } from '../../platform/contextKey';
import { DisposableOwner } from '../../platform/disposableOwner';
import { fileName, shorten } from '../../platform/messages';
import { PREFIX } from '../../platform/settings';
import type { CurrentReview } from '../../workspace/currentReview';
import { type FileReview, findingsToShow } from '../../workspace/mergeReview';
import { firstLine } from '../wording';

/** A file, or one of its findings. A node is also the argument of the commands in its menu. */
type Node = Pick<FileReview, 'uri' | 'source'> & { finding?: FileFinding };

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
    if (node.finding) return findingItem(node, node.finding);
    const findings = this.findingsOf(node);
    const { Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
    const path = vscode.workspace.asRelativePath(node.uri);
    const folder = path.slice(0, -fileName(node.uri).length - 1);
    // Most resolutions drop something on purpose, so those rows would bury the others.
    const matters =
      findings.some(({ kind, harmless }) => kind !== 'dropped' && !harmless) || this.findings.length <= MOST_EXPANDED;
    return {
      id: `${node.source} ${node.uri.toString()}`,
      resourceUri: node.uri,
      iconPath: vscode.ThemeIcon.File,
      description: [file && describeSource(file), countFindings(findings), folder].filter(Boolean).join(' · '),
      tooltip: `${path}: ${countFindings(findings)}`,
      collapsibleState: matters && findings.length <= MOST_EXPANDED ? Expanded : Collapsed,
      contextValue:
        canEdit(node) && file?.texts && findings.some(({ kind, merged }) => kind === 'lost' && merged)
          ? 'withLosses'
          : node.source,
    };
  }

  private findingsOf({ uri, source }: Node): FileFinding[] {
    const file = this.current.fileAt(uri, source);
    return file ? findingsToShow(file) : [];
  }

  private redraw(): void {
    const { review } = this.current;
    void setContextKey('hasReview', review !== undefined);
    this.findings = review?.files.flatMap(findingsToShow) ?? [];
    this.view ??= this.own(vscode.window.createTreeView(VIEW, { treeDataProvider: this }));
    this.view.description = [review?.commit?.slice(0, 12), countFindings(this.findings)].filter(Boolean).join(' · ');
    const isClean = this.findings.length === 0 && !review?.files.some(({ unchecked }) => unchecked);
    const sentences = [
      isClean && vscode.l10n.t('Nothing is lost or added.'),
      review?.compared && describeCompared(review.compared),
    ];
    this.view.message = sentences.filter(Boolean).join(' ') || undefined;
    this.changed.fire();
  }
}

/** Says which commits the review of a rebase took. */
export function describeCompared({ result, ours, theirs, skipped = [] }: PastMerge): string {
  const ids = [result, theirs, ours].map((id) => id.slice(0, 7));
  const subjects = skipped.map(({ subject }) => `“${subject}”`).join(', ');
  const compared = vscode.l10n.t(
    'Compared {0} with the old tip {1} (theirs) merged into the new base {2} (ours).',
    ...ids,
  );
  return subjects ? `${compared} ${vscode.l10n.t('Left out: {0}.', subjects)}` : compared;
}

/** Nothing for a working file of text. */
function describeSource({ source, texts }: FileReview): string | undefined {
  if (source === 'staged') return vscode.l10n.t('as staged');
  if (source === 'deleted') return vscode.l10n.t('deleted');
  return texts ? undefined : vscode.l10n.t('not text');
}

function canEdit({ source }: Node): boolean {
  return source === 'working' || source === 'commit';
}

function findingItem(node: Node, finding: FileFinding): vscode.TreeItem {
  const { kind, startLine, lines, merged, conflict, about } = finding;
  const [icon, color] = finding.harmless ? ['info'] : ICONS[kind];
  const quoted = lines.slice(0, TOOLTIP_LINES).map((text) => shorten(text, LONGEST_LINE));
  const canPutBack = (merged ?? conflict) && canEdit(node);
  return {
    label: describeFinding(finding),
    description: about ?? `${startLine + 1}: ${firstLine(lines) || vscode.l10n.t('(blank lines)')}`,
    tooltip: [explainFinding(finding), '', ...quoted, ...(lines.length > quoted.length ? ['…'] : [])]
      .join('\n')
      .trimEnd(),
    iconPath: new vscode.ThemeIcon(icon, color === undefined ? undefined : new vscode.ThemeColor(color)),
    contextValue: canPutBack ? 'finding' : undefined,
    command: { command: `${PREFIX}.showFinding`, title: '', arguments: [node] },
  };
}
