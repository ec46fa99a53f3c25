import * as vscode from 'vscode';
import type { FileFinding } from '../../jobs/review/properties';
import type { Finding } from '../../review/finding';
import type { Repository } from '../../vcs/repository';
import type { SlideController } from '../lock/controller';
import { setContextKey } from '../platform/contextKey';
import { DisposableOwner } from '../platform/disposableOwner';
import { openDocumentAt } from '../platform/editors';
import { logFault } from '../platform/log';
import { isExpected, mention, messageOf } from '../platform/messages';
import { PREFIX } from '../platform/settings';
import { pacer } from '../platform/timing';
import type { CurrentReview } from './currentReview';
import { type ConflictedFiles, hasMarkers } from './files';
import {
  type FileReview,
  findingsToShow,
  type MergeReview,
  reviewMerge,
  reviewRebase,
  withResult,
} from './mergeReview';
import type { Operations } from './operations';

/** A place that deserves a second look. */
export interface Doubt {
  id: string;
  file: FileReview;
  finding: FileFinding;
}

/** A review that the last page shows or waits for. */
export interface LastReview {
  repository: Repository;
  /** It is of a rebase that has ended. */
  ofRebase: boolean;
  review?: MergeReview;
  /** Why there will be no review. */
  failure?: string;
  settled: Promise<void>;
}

/** What is missing comes before what was added. */
const ORDER: Finding['kind'][] = ['markers', 'lost', 'dropped', 'outside', 'novel'];

/** Reviews a merge as soon as its markers are gone, and picks the findings that the user should see before committing. */
export class SecondLook extends DisposableOwner {
  private last: LastReview | undefined;
  /** The lines of the slides that the user has accepted, by file. */
  private readonly accepted = new Map<string, Set<string>>();
  private readonly followed = new WeakMap<FileReview, FileReview>();
  private visited: string | undefined;
  private state = { merging: false, paused: false };
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(
    controller: SlideController,
    private readonly files: ConflictedFiles,
    private readonly operations: Operations,
    private readonly currentReview: CurrentReview,
  ) {
    super();
    this.own(
      files.onDidChange(() => this.update()),
      operations.onDidChange(() => this.update()),
      operations.onDidFinish(({ repository, operation }) => {
        if (operation.kind !== 'rebase' || !repository.past) return;
        this.start(repository, true, reviewRebase(repository, pacer()));
        this.update();
      }),
      controller.onDidUnlock(({ how, lock: { document, shown } }) => {
        if (how !== 'accepted') return;
        const key = document.uri.toString();
        const lines = this.accepted.get(key) ?? new Set();
        for (const line of shown.lines) lines.add(line);
        this.accepted.set(key, lines);
      }),
    );
  }

  /** Starts the review when first asked, so that a merge which ends with the view hidden does not pay for it. */
  current(): LastReview | undefined {
    const repository = this.ending();
    if (!repository || this.last?.ofRebase) return this.last;
    // Once every file is marked, there is a review that follows the repository.
    const review = this.operations.all.find((paused) => paused.repository === repository)?.review;
    if (review) return (this.last = { repository, ofRebase: false, review, settled: Promise.resolve() });
    if (!this.last) this.start(repository, false, reviewMerge(repository, undefined, pacer()));
    return this.last;
  }

  /** The worst kind first, one for each place. Files take turns, so that one with many does not crowd out the others. */
  doubts(): Doubt[] {
    const rank = ({ kind }: Finding): number => ORDER.indexOf(kind);
    const all = (this.withEdits()?.files ?? []).flatMap((file) => {
      const findings = findingsToShow(file).filter((finding) => this.isDoubtful(file, finding));
      const placeOf = ({ about, range }: FileFinding): string => about ?? `${range.start}`;
      const places = new Set<string>();
      return findings
        .sort((a, b) => rank(a) - rank(b))
        .filter((finding) => !places.has(placeOf(finding)) && places.add(placeOf(finding)))
        .map((finding, turn) => ({
          id: `${file.source} ${file.uri.toString()}:${placeOf(finding)}`,
          file,
          finding,
          turn,
        }));
    });
    return all.sort((a, b) => rank(a.finding) - rank(b.finding) || a.turn - b.turn);
  }

  /** Opens the doubt with this id, or else the one after the last that was opened. `putBack` undoes it instead. */
  async open({ id, putBack }: Record<string, unknown>): Promise<void> {
    await this.current()?.settled;
    const doubts = this.doubts();
    const next = (doubts.findIndex((doubt) => doubt.id === this.visited) + 1) % doubts.length;
    const doubt = id === undefined ? doubts.at(next) : doubts.find((it) => it.id === id);
    if (!doubt) return mention(this.last?.failure ?? vscode.l10n.t('Nothing needs a second look.'));
    this.visited = doubt.id;
    this.currentReview.set(this.withEdits());
    this.changed.fire();
    const { file, finding } = doubt;
    const command = `${PREFIX}.${putBack === true ? 'putBack' : 'showFinding'}`;
    await vscode.commands.executeCommand(command, { uri: file.uri, source: file.source, finding });
  }

  isLastOpened({ id }: Doubt): boolean {
    return id === this.visited;
  }

  private update(): void {
    const [before, now] = [this.state, { merging: this.files.merging, paused: this.operations.all.length > 0 }];
    this.state = now;
    const isNewStop = now.merging && !before.merging;
    if (isNewStop && !now.paused) this.accepted.clear();
    const isOver = this.last?.ofRebase ? now.paused && !before.paused : this.last?.repository !== this.ending();
    if (isNewStop || isOver) this.last = this.visited = undefined;
    void setContextKey('hasSecondLook', (this.last ?? this.ending()) !== undefined);
    this.changed.fire();
  }

  /** The repository whose operation has no markers left. */
  private ending(): Repository | undefined {
    const repository =
      this.files.all.find((file) => file.repository)?.repository ?? this.operations.all.at(0)?.repository;
    return repository?.mergedFiles && !this.files.of(repository).some(hasMarkers) ? repository : undefined;
  }

  private start(repository: Repository, ofRebase: boolean, reading: Promise<MergeReview>): void {
    const settled = reading
      .then(
        (review) => void (last.review = review),
        (error: unknown) => {
          if (!isExpected(error)) logFault(error);
          last.failure = messageOf(error);
        },
      )
      .then(() => this.changed.fire());
    const last: LastReview = (this.last = { repository, ofRebase, settled });
  }

  private withEdits(): MergeReview | undefined {
    const review = this.last?.review;
    const follow = (file: FileReview): FileReview => {
      const document = file.source === 'working' ? openDocumentAt(file.uri) : undefined;
      if (document) this.followed.set(file, withResult(this.followed.get(file) ?? file, document.getText()));
      return this.followed.get(file) ?? file;
    };
    return review && { ...review, files: review.files.map(follow) };
  }

  private isDoubtful({ uri }: FileReview, finding: FileFinding): boolean {
    // A file that awaits a choice or its tool is the next step's business.
    if (this.files.at(uri)?.left || finding.harmless) return false;
    const accepted = this.accepted.get(uri.toString());
    return finding.kind !== 'novel' || !finding.lines.every((line) => accepted?.has(line));
  }
}
