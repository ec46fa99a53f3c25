import * as vscode from 'vscode';
import type { ConflictAnalysis } from '../../merge/analysis';
import type { Services } from '../parts';
import { indexAt } from '../places';
import { describeCommit, describeConflict } from './description';

async function analysisAt(
  services: Services,
  document: vscode.TextDocument,
  position: vscode.Position,
): Promise<ConflictAnalysis | undefined> {
  const { controller, documents, versionCache } = services;
  const { line, character } = position;
  const lock = controller.current;
  if (lock?.document === document && line >= lock.lines.start && line < lock.lines.end) {
    // Over a slide's code, the hover is the language's. The labels at the ends of its lines are ours.
    return lock.shown.kind !== 'slide' || character >= document.lineAt(line).text.length ? lock.analysis : undefined;
  }
  const conflicts = documents.conflictsOf(document);
  const index = indexAt(conflicts, line);
  if (index === undefined) return undefined;
  const conflict = conflicts.at(index);
  const { version } = document;
  await versionCache.wait(document);
  return document.version === version ? versionCache.analyze(document, conflict) : undefined;
}

/** Everything but a letter or digit is escaped, which also keeps addresses from becoming links. */
function literal(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\s+/g, ' ');
}

export function registerHover(services: Services): vscode.Disposable {
  return vscode.languages.registerHoverProvider('*', {
    async provideHover(document, position) {
      const analysis = await analysisAt(services, document, position);
      if (!analysis) return undefined;
      const { sections, bids, notes } = await describeConflict(services, document, analysis);
      const parts = sections.map(({ title, summary, commits }) => {
        const rows = commits.map((commit) => `\n- ${literal(commit.subject)} — ${literal(describeCommit(commit))}`);
        return `**${literal(title)}** · ${literal(summary)}${rows.join('')}`;
      });
      const rest = [...bids.map(({ title, summary }) => `${title}: ${summary}`), ...notes].map(literal);
      return new vscode.Hover(new vscode.MarkdownString([...parts, ...rest].join('\n\n')));
    },
  });
}
