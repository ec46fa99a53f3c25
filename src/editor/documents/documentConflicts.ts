import * as vscode from 'vscode';
import { ConflictIndex } from '../../markers/conflictIndex';
import { countLineEnds } from '../../markers/lines';
import type { ParseOptions } from '../../markers/survey';
import { DisposableOwner } from '../platform/disposableOwner';
import { linesOf } from '../platform/text';

/** Logs, and copies of files that nobody resolves. */
const IGNORED_SCHEMES = /^(output|debug|git|vscode-scm|vscode-bulkeditpreview.*|conflictResolution|conflict-slides.*)$/;

/** After a wider change, scanning the whole text is quicker than reading it line by line. */
const MOST_LINES_REREAD = 5000;

function mayHoldConflicts(document: vscode.TextDocument): boolean {
  return !IGNORED_SCHEMES.test(document.uri.scheme);
}

/** Git LFS stores a short pointer in place of a file. Lines picked from two pointers name no content. */
function isLfsPointer(text: string): boolean {
  return text.length < 1024 && /^version https:\/\/git-lfs\./m.test(text) && /^oid sha256:/m.test(text);
}

/** The lines that an event's changes span, before and after. */
function changedLines(changes: readonly vscode.TextDocumentContentChangeEvent[]): {
  start: number;
  oldEnd: number;
  newEnd: number;
} {
  let start = Infinity;
  let oldEnd = 0;
  let growth = 0;
  for (const { range, text } of changes) {
    start = Math.min(start, range.start.line);
    oldEnd = Math.max(oldEnd, range.end.line + 1);
    growth += countLineEnds(text) - (range.end.line - range.start.line);
  }
  return { start, oldEnd, newEnd: oldEnd + growth };
}

/** The conflicts of each open document: scanned when first asked for, then kept in step with its edits. */
export class DocumentConflicts extends DisposableOwner {
  private readonly indexes = new WeakMap<vscode.TextDocument, ConflictIndex>();
  /** By file, since they also serve while it is closed. Only files that need some are here. */
  private readonly options = new Map<string, ParseOptions>();
  private readonly changed = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  readonly onDidChange = this.changed.event;

  constructor() {
    super();
    this.own(
      vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
      vscode.workspace.onDidCloseTextDocument((document) => this.indexes.delete(document)),
    );
  }

  conflictsOf(document: vscode.TextDocument): ConflictIndex {
    let index = this.indexes.get(document);
    if (!index) {
      const text = mayHoldConflicts(document) ? document.getText() : '';
      index = new ConflictIndex(isLfsPointer(text) ? '' : text, this.optionsFor(document.uri));
      this.indexes.set(document, index);
    }
    return index;
  }

  optionsFor(uri: vscode.Uri): ParseOptions {
    return this.options.get(uri.toString()) ?? {};
  }

  /** Sets which markers count in the document. */
  setOptions(document: vscode.TextDocument, options: ParseOptions): void {
    const describe = ({ markerSize, quoted = new Set() }: ParseOptions): string => [markerSize, ...quoted].join('\0');
    if (describe(options) === describe(this.optionsFor(document.uri))) return;
    this.options.set(document.uri.toString(), options);
    this.indexes.delete(document);
    this.changed.fire(document);
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0 || !mayHoldConflicts(document)) return;
    const index = this.indexes.get(document);
    const change = changedLines(contentChanges);
    const local = change.newEnd - change.start <= MOST_LINES_REREAD;
    if (index && !(local && index.update(change, linesOf(document)))) this.indexes.delete(document);
    this.changed.fire(document);
  }
}
