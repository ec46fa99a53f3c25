import * as vscode from 'vscode';
import { describeProblem } from '../documents/describeProblem';
import type { DocumentConflicts } from '../documents/documentConflicts';
import { DisposableOwner } from '../platform/disposableOwner';
import { Debouncer } from '../platform/timing';

const TYPING_MS = 300;
/** VS Code shows no more than this for a file. */
const MOST_PROBLEMS = 1000;

/** Warns of broken markers in the Problems panel, for the documents that have been shown. */
export class Problems extends DisposableOwner {
  private readonly collection = this.own(vscode.languages.createDiagnosticCollection('conflictSlides'));
  private readonly pending = new Set<vscode.TextDocument>();

  constructor(private readonly documents: DocumentConflicts) {
    super();
    const later = this.own(new Debouncer(() => this.update(), TYPING_MS));
    const showing = (): void => {
      for (const { document } of vscode.window.visibleTextEditors) this.pending.add(document);
      later.request(0);
    };
    this.own(
      vscode.window.onDidChangeVisibleTextEditors(showing),
      documents.onDidChange((document) => {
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
      const problems = document.isClosed ? [] : this.documents.conflictsOf(document).problems;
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
