import * as vscode from 'vscode';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { ActiveLock } from '../lock/activeLock';
import type { SlideController } from '../lock/controller';
import { DisposableOwner } from '../platform/disposableOwner';
import { Debouncer } from '../platform/timing';

/** A language server that finds the very same errors again may not report them again. */
const SILENCE_MS = 2000;

/** Counts the errors reported with the shown slide in place. Diagnostics carry no version, so age is told by identity. */
export class SlideErrors extends DisposableOwner {
  /** For each error, the document's version and the text of its line when it was first seen. */
  private readonly seen = new WeakMap<vscode.Diagnostic, { version: number; text?: string }>();
  private silent = false;
  private errors = 0;
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly documents: DocumentConflicts,
    private readonly controller: SlideController,
  ) {
    super();
    const silence = this.own(
      new Debouncer(() => {
        this.silent = true;
        this.recount();
      }, SILENCE_MS),
    );
    this.own(
      controller.onDidLock(() => this.recount()),
      controller.onDidChangeSlide(({ document }) => {
        // VS Code announces diagnostics a moment late, so those not seen yet are the last slide's too.
        for (const diagnostic of vscode.languages.getDiagnostics(document.uri)) {
          if (!this.seen.has(diagnostic)) this.seen.set(diagnostic, { version: -1 });
        }
        this.silent = false;
        silence.dispose();
        silence.request();
        this.recount();
      }),
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        const locked = controller.current?.document.uri.toString();
        if (locked && uris.some((uri) => uri.toString() === locked)) this.recount();
      }),
    );
  }

  /** Such as `2 errors`; undefined with none. */
  get words(): string | undefined {
    if (this.errors === 0) return undefined;
    return this.errors === 1 ? vscode.l10n.t('1 error') : vscode.l10n.t('{0} errors', this.errors);
  }

  private recount(): void {
    const lock = this.controller.current;
    const errors = lock ? this.current(lock).length : 0;
    if (errors === this.errors) return;
    this.errors = errors;
    this.changed.fire();
  }

  private current({ document, shown }: ActiveLock): vscode.Diagnostic[] {
    const conflicts = this.documents.conflictsOf(document);
    return vscode.languages.getDiagnostics(document.uri).filter((diagnostic) => {
      if (diagnostic.severity !== vscode.DiagnosticSeverity.Error) return false;
      const line = Math.min(diagnostic.range.start.line, document.lineCount - 1);
      const { text } = document.lineAt(line);
      const first = this.seen.get(diagnostic) ?? { version: document.version, text };
      this.seen.set(diagnostic, first);
      const fresh = first.version === document.version || (this.silent && first.text === text);
      // The markers of the other conflicts are errors whatever the slide.
      return fresh && shown.kind === 'slide' && conflicts.indexAt(line) === undefined;
    });
  }
}
