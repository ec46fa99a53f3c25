import * as vscode from 'vscode';
import type { Problem } from '../../markers/problem';
import { DisposableOwner } from '../platform/disposableOwner';
import type { Services } from '../parts';
import { Debouncer } from '../platform/timing';

const TYPING_MS = 300;
/** VS Code shows no more than this for a file. */
const MOST_PROBLEMS = 1000;

export function describeProblem(problem: Problem): string {
  switch (problem.kind) {
    case 'missing-opener':
      return vscode.l10n.t('Stray conflict marker: the opening marker {0} is missing.', problem.expected);
    case 'missing-separator':
      return vscode.l10n.t('Broken conflict: the separator {0} is missing.', problem.expected);
    case 'missing-closer':
      return vscode.l10n.t('Broken conflict: the closing marker {0} is missing.', problem.expected);
    case 'missing-prefix':
      return vscode.l10n.t('Broken conflict: this line of a diff section must start with a space, - or +.');
    case 'too-many-conflicts':
      return vscode.l10n.t(
        'Only the first {0} conflicts of a file are read. Resolve them to reach the rest.',
        problem.limit,
      );
    case 'too-many-markers':
      return vscode.l10n.t('This file has more than {0} lines that look like markers, so none is read.', problem.limit);
  }
}

/** Warns of broken markers in the Problems panel, for the documents that have been shown. */
export class Problems extends DisposableOwner {
  private readonly collection = this.own(vscode.languages.createDiagnosticCollection('conflictSlides'));
  private readonly pending = new Set<vscode.TextDocument>();

  constructor(private readonly services: Services) {
    super();
    const later = this.own(new Debouncer(() => this.update(), TYPING_MS));
    const showing = (): void => {
      for (const { document } of vscode.window.visibleTextEditors) this.pending.add(document);
      later.request(0);
    };
    this.own(
      vscode.window.onDidChangeVisibleTextEditors(showing),
      services.documents.onDidChange((document) => {
        this.pending.add(document);
        later.request();
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        if (this.collection.has(uri)) this.collection.delete(uri);
        showing();
      }),
    );
    showing();
  }

  private update(): void {
    for (const document of this.pending) {
      const problems = document.isClosed ? [] : this.services.documents.conflictsOf(document).problems;
      const diagnostics = problems.slice(0, MOST_PROBLEMS).map((problem) => {
        const { range } = document.lineAt(problem.line);
        const diagnostic = new vscode.Diagnostic(range, describeProblem(problem), vscode.DiagnosticSeverity.Warning);
        return Object.assign(diagnostic, { source: 'Conflict Slides' });
      });
      if (diagnostics.length > 0) this.collection.set(document.uri, diagnostics);
      else if (this.collection.has(document.uri)) this.collection.delete(document.uri);
    }
    this.pending.clear();
  }
}
