import * as vscode from 'vscode';
import type { Repository } from '../../vcs/repository';
import type { Repositories } from '../documents/repositories';
import { DisposableOwner } from '../platform/disposableOwner';

import { Debouncer, pacer } from '../platform/timing';
import { type FileReview, type MergeReview, reviewMerge, withResult } from './mergeReview';

const TYPING_MS = 300;

/** The review that the user has open, kept in step with their edits and with the repository. */
export class CurrentReview extends DisposableOwner {
  private shown: MergeReview | undefined;
  /** Counts the readings of the repository, so that a slow one cannot replace a later one. */
  private readings = 0;
  private readonly edited = new Set<vscode.TextDocument>();
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(private readonly repositories: Repositories) {
    super();
    const later = this.own(new Debouncer(() => this.edited.forEach((document) => this.follow(document)), TYPING_MS));
    this.own(
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (!this.workingFile(document.uri)) return;
        this.edited.add(document);
        later.request();
      }),
      repositories.onDidChange((repository) => void this.reread(repository)),
    );
  }

  get review(): MergeReview | undefined {
    return this.shown;
  }

  set(review: MergeReview | undefined): void {
    this.readings++;
    this.shown = review;
    this.changed.fire();
  }

  fileAt(uri: vscode.Uri, source?: unknown): FileReview | undefined {
    const isWanted = (file: FileReview): boolean => (source ? file.source === source : file.source !== 'staged');
    return this.shown?.files.find((file) => file.uri.toString() === uri.toString() && isWanted(file));
  }

  /** Reviews a working file again as its document has it now. */
  follow(document: vscode.TextDocument): void {
    this.edited.delete(document);
    const { shown } = this;
    const file = this.workingFile(document.uri);
    if (!shown || !file || document.isClosed) return;
    const fresh = withResult(file, document.getText());
    if (fresh === file) return;
    // The files keep their order, so that none jumps away while it is being worked on.
    this.shown = { ...shown, files: shown.files.map((other) => (other === file ? fresh : other)) };
    this.changed.fire();
  }

  private workingFile(uri: vscode.Uri): FileReview | undefined {
    return this.fileAt(uri, 'working');
  }

  private async reread(repository: Repository): Promise<void> {
    if (this.shown?.repository !== repository || this.shown.commit !== undefined) return;
    const reading = ++this.readings;
    const review = await reviewMerge(repository, undefined, pacer()).catch(
      (error: unknown) => void this.repositories.explain(error),
    );
    if (reading !== this.readings) return;
    // The review ends with its merge, and so at the next stop of a rebase.
    const isSameMerge = ({ uri, texts }: FileReview): boolean => {
      const before = this.fileAt(uri);
      return before !== undefined && before.texts?.versions.theirs === texts?.versions.theirs;
    };
    this.set(review?.files.some(isSameMerge) ? review : undefined);
  }
}
