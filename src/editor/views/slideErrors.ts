import * as vscode from 'vscode';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { ActiveLock } from '../lock/activeLock';
import type { SlideController } from '../lock/controller';
import { DisposableOwner } from '../platform/disposableOwner';
import { Debouncer } from '../platform/timing';
import { type ErrorAt, KnownErrors } from './knownErrors';

/** A language server that finds the very same errors again may not report them again. */
const SILENCE_MS = 2000;

/**
 * Counts the errors that the shown slide brings: those reported with it in place, less those that the file had outside
 * its conflicts. Diagnostics carry no version, so their age is told by identity.
 */
export class SlideErrors extends DisposableOwner {
  /** For each error, the document's version and the text of its line when it was first seen. */
  private readonly seen = new WeakMap<vscode.Diagnostic, { version: number; text?: string }>();
  /** The documents for which a language server has reported anything, even that all is well. */
  private readonly reported = new WeakSet<vscode.TextDocument>();
  private known = new KnownErrors();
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
      controller.onDidLock((lock) => {
        this.known = new KnownErrors();
        if (lock.shown.kind !== 'slide') this.learnErrors(lock);
        this.recount();
      }),
      controller.onDidUnlock(() => this.recount()),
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
        const changed = new Set(uris.map(String));
        const lock = controller.current;
        if (lock && changed.has(lock.document.uri.toString())) {
          // Space shows a slide as its file opens. The first report is then all that there is to compare with.
          if (lock.shown.kind !== 'slide' || !this.reported.has(lock.document)) this.learnErrors(lock);
          this.recount();
        }
        for (const document of vscode.workspace.textDocuments) {
          if (changed.has(document.uri.toString())) this.reported.add(document);
        }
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
    const errors = lock ? this.brought(lock).length : 0;
    if (errors === this.errors) return;
    this.errors = errors;
    this.changed.fire();
  }

  /** The markers of a conflict are errors whatever the slide, so errors within one are left out. */
  private errorsIn(document: vscode.TextDocument): (ErrorAt & { diagnostic: vscode.Diagnostic; at: number })[] {
    const conflicts = this.documents.conflictsOf(document);
    return vscode.languages.getDiagnostics(document.uri).flatMap((diagnostic) => {
      const at = Math.min(diagnostic.range.start.line, document.lineCount - 1);
      if (diagnostic.severity !== vscode.DiagnosticSeverity.Error || conflicts.indexAt(at) !== undefined) return [];
      return { diagnostic, at, message: diagnostic.message, line: document.lineAt(at).text };
    });
  }

  private learnErrors({ document, lines }: ActiveLock): void {
    const errors = this.errorsIn(document);
    if (errors.length > 0) this.reported.add(document);
    for (const error of errors) if (error.at < lines.start || error.at >= lines.end) this.known.add(error);
  }

  private brought({ document, shown }: ActiveLock): ErrorAt[] {
    return this.errorsIn(document).filter((error) => {
      const first = this.seen.get(error.diagnostic) ?? { version: document.version, text: error.line };
      this.seen.set(error.diagnostic, first);
      const fresh = first.version === document.version || (this.silent && first.text === error.line);
      return fresh && shown.kind === 'slide' && !this.known.has(error);
    });
  }
}
