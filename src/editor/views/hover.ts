import * as vscode from 'vscode';
import type { ConflictAnalysis } from '../../merge/analysis';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { VersionCache } from '../documents/versionCache';
import type { SlideController } from '../lock/controller';
import { describeCommit, describeConflict } from './description';

/** Everything but a letter or digit is escaped, which also keeps addresses from becoming links. */
function literal(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\s+/g, ' ');
}

/** Describes the conflict under the pointer: its sides, their commits, and what is known of its base. */
export class ConflictHover implements vscode.HoverProvider {
  constructor(
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
    private readonly controller: SlideController,
  ) {}

  async provideHover(document: vscode.TextDocument, position: vscode.Position): Promise<vscode.Hover | undefined> {
    const analysis = await this.analysisAt(document, position);
    if (!analysis) return undefined;
    const { sections, bids, notes } = await describeConflict(this.versionCache, document, analysis);
    const parts = sections.map(({ title, summary, commits }) => {
      const rows = commits.map((commit) => `\n- ${literal(commit.subject)} — ${literal(describeCommit(commit))}`);
      return `**${literal(title)}** · ${literal(summary)}${rows.join('')}`;
    });
    const rest = [...bids.map(({ title, summary }) => `${title}: ${summary}`), ...notes].map(literal);
    return new vscode.Hover(new vscode.MarkdownString([...parts, ...rest].join('\n\n')));
  }

  private async analysisAt(
    document: vscode.TextDocument,
    position: vscode.Position,
  ): Promise<ConflictAnalysis | undefined> {
    const { controller, documents, versionCache } = this;
    const { line, character } = position;
    const lock = controller.current;
    if (lock?.document === document && line >= lock.lines.start && line < lock.lines.end) {
      // Over a slide's code, the hover is the language's. The labels at the ends of its lines are ours.
      return lock.shown.kind !== 'slide' || character >= document.lineAt(line).text.length ? lock.analysis : undefined;
    }
    const conflicts = documents.conflictsOf(document);
    const index = conflicts.indexAt(line);
    if (index === undefined) return undefined;
    const conflict = conflicts.at(index);
    const { version } = document;
    await versionCache.wait(document);
    return document.version === version ? versionCache.analyze(document, conflict) : undefined;
  }
}
