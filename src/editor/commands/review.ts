import * as vscode from 'vscode';
import type { FileFinding } from '../../jobs/review/properties';
import { type LineRange, sameLines, splitLines, withoutBom } from '../../markers/lines';
import { Alignment } from '../../merge/alignment';
import { diff } from '../../merge/diff';
import { printer } from '../../merge/printer';
import { within } from '../../merge/regions';
import type { PastMerge } from '../../vcs/merges';
import type { Repository } from '../../vcs/repository';
import { countFiles } from '../platform/counts';
import { activeEditor, openAsText } from '../platform/editors';
import { fileName, mention, Refusal, refuseToolFailure, warn, withoutIcons } from '../platform/messages';
import { tell } from '../platform/news';
import { PREFIX } from '../platform/settings';
import { replacingLines } from '../platform/text';
import { cancellable, type Pause } from '../platform/timing';
import { prepareToWrite, writeOrRefuse } from '../platform/writer';
import { fileInActiveDiff } from '../views/review/reviewDiffs';
import { describeCompared } from '../views/review/reviewView';
import type { CurrentReview } from '../workspace/currentReview';
import {
  type FileReview,
  findingsToShow,
  type MergeReview,
  reviewMerge,
  reviewRebase,
  UnsettledRebase,
} from '../workspace/mergeReview';
import { fileArgument, textArgument, type Args } from './arguments';
import type { RepositoryPicker } from './repositoryPicker';
import type { Parts } from './parts';

/** The commands that open a review. */
export class ReviewCommands {
  constructor(
    private readonly parts: Parts<'queue' | 'currentReview' | 'reviewView' | 'reviewDiffs'>,
    private readonly picker: RepositoryPicker,
  ) {}

  /** Reviews `commit`, else the operation in progress, else a merge that the user picks. With `uri` it opens that file's worst finding. */
  async reviewMerge(args: Args): Promise<void> {
    const commit = textArgument(args, 'commit');
    const repository = await this.picker.pick(args);
    const review = await this.read(repository, commit);
    const isIdle = commit === undefined && review.files.length === 0 && !(await repository.mayBeMerging());
    await this.show(
      isIdle ? await this.read(repository, await this.pickMerge(repository)) : review,
      fileArgument(args, 'uri'),
    );
  }

  async reviewMergeCommit(args: Args): Promise<void> {
    const repository = await this.picker.pick(args);
    await this.show(await this.read(repository, await this.pickMerge(repository)));
  }

  /** Reviews the rebase that last finished on this branch. With `ours` and `theirs`, `commit` or HEAD as their merge. */
  async reviewRebase(args: Args): Promise<void> {
    const [result = 'HEAD', ours, theirs, base] = ['commit', 'ours', 'theirs', 'base'].map((name) =>
      textArgument(args, name),
    );
    const given = ours && theirs ? { result, ours, theirs, base } : undefined;
    if (!given && (args.commit ?? ours ?? theirs ?? base) !== undefined)
      throw new Refusal(vscode.l10n.t('To name the commits, give both "ours" and "theirs".'));
    const repository = await this.picker.pick(args);
    const reviewing = (commits?: PastMerge): Promise<void> =>
      withCancelButton((pause) => reviewRebase(repository, pause, commits)).then((review) =>
        this.show(review, fileArgument(args, 'uri')),
      );
    await reviewing(given).catch((error: unknown) => {
      if (!(error instanceof UnsettledRebase)) throw error;
      warn(error.message, {
        [vscode.l10n.t('Review the Later Commits')]: () => reviewing({ ...error.rebase, base: error.leftOut }),
        [vscode.l10n.t('Review All')]: () => reviewing(error.rebase),
      });
    });
  }

  async showAll(): Promise<void> {
    if (!this.parts.currentReview.review) throw noReview();
    await this.parts.reviewDiffs.showAll(this.parts.currentReview.review.files);
  }

  async showFinding(args: Args): Promise<void> {
    const { file, finding } = findingOf(this.parts.currentReview, args);
    await this.parts.reviewDiffs.showFinding(file, finding, true);
  }

  private read(repository: Repository, commit: string | undefined): Promise<MergeReview> {
    return withCancelButton((pause) => reviewMerge(repository, commit, pause));
  }

  private async show(review: MergeReview, uri?: vscode.Uri): Promise<void> {
    const isClean = review.files.every((file) => findingsToShow(file).length === 0);
    this.parts.currentReview.set(isClean ? undefined : review);
    const unchecked = review.files.find((file) => file.unchecked);
    if (unchecked) warn(vscode.l10n.t('{0} was not reviewed. {1}', fileName(unchecked.uri), unchecked.unchecked ?? ''));
    if (isClean) return unchecked ? undefined : tell(describeClean(review));
    await this.parts.reviewView.reveal();
    const file = uri && this.parts.currentReview.fileAt(uri);
    if (file?.findings.length) await this.parts.reviewDiffs.showFinding(file, file.findings[0], false);
    else if (uri) mention(vscode.l10n.t('Nothing is lost or added in {0}.', fileName(uri)));
  }

  private async pickMerge(repository: Repository): Promise<string> {
    const merges = (await repository.recentMerges?.().catch(refuseToolFailure)) ?? [];
    if (merges.length === 0) throw new Refusal(vscode.l10n.t('There is no merge commit to review.'));
    const items = merges.map(({ id, subject, author, date }) => ({
      id,
      label: withoutIcons(subject),
      description: withoutIcons(`${id.slice(0, 12)} · ${author} · ${date.toLocaleDateString(vscode.env.language)}`),
    }));
    const options = { placeHolder: vscode.l10n.t('Which merge should be reviewed?'), matchOnDescription: true };
    return (await this.parts.queue.run(() => this.parts.queue.pick(items, options))).id;
  }
}

function withCancelButton(review: (pause: Pause) => Promise<MergeReview>): Promise<MergeReview> {
  return cancellable(vscode.l10n.t('Reviewing the merge'), (pause, token) => {
    const cancelled = new Promise<never>((_, reject) =>
      token.onCancellationRequested(() => reject(new vscode.CancellationError())),
    );
    return Promise.race([review(pause), cancelled]);
  });
}

function describeClean({ files, compared }: MergeReview): string {
  if (compared) return `${vscode.l10n.t('Nothing is lost or added.')} ${describeCompared(compared)}`;
  const { length } = files.filter(({ source }) => source !== 'staged');
  return length === 0
    ? vscode.l10n.t('The merge had no conflicts, and nothing is lost or added.')
    : vscode.l10n.t('Nothing is lost or added in {0}.', countFiles(length));
}

/** Puts a lost change back, takes an outside edit away, or brings a conflict back and locks it. */
export class PutBackCommand {
  constructor(private readonly parts: Parts<'versionCache' | 'controller' | 'navigator' | 'files' | 'currentReview'>) {}

  async run(args: Args): Promise<void> {
    const document = await this.prepare(findingOf(this.parts.currentReview, args).file);
    // A merge commit's file has no versions in the working copy.
    const known =
      this.parts.currentReview.review?.commit === undefined ? await this.parts.versionCache.wait(document) : {};
    this.parts.currentReview.follow(document);
    const { file, finding } = findingOf(this.parts.currentReview, args);
    const { range, merged, conflict } = finding;
    if (merged) return this.restore(document, file, [finding]);
    if (finding.about) throw new Refusal(vscode.l10n.t('Put Back restores only lines, and this is not about any.'));
    if (!conflict) throw new Refusal(vscode.l10n.t('This conflict still has its markers.'));
    const print = printer([conflict], { style: 'diff3', labels: known.operation?.names, markerSize: known.markerSize });
    const place = placeFinder(document, file)(range);
    await writeOrRefuse(document, [replacingLines(document, place, print(conflict))]);
    this.parts.currentReview.follow(document);
    await this.parts.navigator.lockFrom(
      await vscode.window.showTextDocument(document, { preview: false }),
      place.start,
    );
  }

  /** Every lost change of one file, as one edit. */
  async allLost(args: Args): Promise<void> {
    const uri = fileArgument(args, 'uri') ?? fileInActiveDiff() ?? activeEditor().document.uri;
    const fileWithLosses = (): FileReview => {
      const file = this.parts.currentReview.fileAt(uri);
      if (file?.findings.some(isLost)) return file;
      throw new Refusal(vscode.l10n.t('The review has no lost change in {0}.', fileName(uri)));
    };
    const document = await this.prepare(fileWithLosses());
    this.parts.currentReview.follow(document);
    const file = fileWithLosses();
    const lost = file.findings
      .filter(isLost)
      .sort((a, b) => a.range.start - b.range.start || a.range.end - b.range.end);
    // A change that both sides made has two findings for one place.
    const distinct: FileFinding[] = [];
    for (const finding of lost) {
      const last = distinct.at(-1);
      if (!last || (last.merged !== finding.merged && last.range.end <= finding.range.start)) distinct.push(finding);
    }
    await this.restore(document, file, distinct);
  }

  private async prepare({ uri, source, texts }: FileReview): Promise<vscode.TextDocument> {
    if (!texts || source === 'staged' || source === 'deleted')
      throw new Refusal(vscode.l10n.t('Only a working file of text can be changed from the review.'));
    const document = await openAsText(uri);
    await this.parts.controller.restore();
    await prepareToWrite(document);
    return document;
  }

  /** Writes the merged lines of findings that are in order, and shows the first. */
  private async restore(document: vscode.TextDocument, file: FileReview, findings: FileFinding[]): Promise<void> {
    const { uri, source } = file;
    const placeOf = placeFinder(document, file);
    const edits = findings.map(({ range, merged = [] }) => replacingLines(document, placeOf(range), merged));
    await writeOrRefuse(document, edits);
    this.parts.currentReview.follow(document);
    if (source === 'commit' || fileInActiveDiff()?.toString() !== uri.toString()) {
      const { start } = edits[0].range;
      await vscode.window.showTextDocument(document, { preview: false, selection: new vscode.Range(start, start) });
    }
    if (
      source === 'commit' ||
      this.parts.files.at(uri)?.repository ||
      this.parts.currentReview.fileAt(uri)?.findings.some(isLost)
    )
      return;
    tell(vscode.l10n.t('{0} has changed since it was marked resolved.', fileName(uri)), {
      [vscode.l10n.t('Save and Mark Resolved')]: () =>
        vscode.commands.executeCommand(`${PREFIX}.markResolved`, { uri }),
    });
  }
}

/** A lost change whose lines can be written back as they are. */
function isLost({ kind, merged }: FileFinding): boolean {
  return kind === 'lost' && merged !== undefined;
}

function noReview(): Refusal {
  return new Refusal(vscode.l10n.t('No review is open. Run Review Merge first.'));
}

/** The finding that a row of the view was drawn for, wherever it is now, or else the one at `line` or the cursor. */
function findingOf(current: CurrentReview, args: Args): { file: FileReview; finding: FileFinding } {
  if (!current.review) throw noReview();
  const editor = vscode.window.activeTextEditor;
  const row = args.finding as Partial<FileFinding> | undefined;
  const uri = (row || args.line !== undefined ? fileArgument(args, 'uri') : fileInActiveDiff()) ?? editor?.document.uri;
  const file = uri && current.fileAt(uri, args.source);
  const line = Number(row?.startLine ?? args.line ?? editor?.selection.active.line);
  const distance = ({ range }: FileFinding): number => Math.max(range.start - line, line - range.end + 1, 0);
  const isMeant = (finding: FileFinding): boolean =>
    row
      ? finding.kind === row.kind && finding.side === row.side && sameLines(finding.lines, row.lines ?? [])
      : distance(finding) <= 1;
  const finding = file?.findings
    .filter(isMeant)
    .sort((a, b) => distance(a) - distance(b))
    .at(0);
  if (file && finding) return { file, finding };
  throw new Refusal(
    row ? vscode.l10n.t('That finding no longer holds.') : vscode.l10n.t('The review has no finding at this line.'),
  );
}

/** Finds lines of the reviewed text in the working file, which may have changed since a merge commit. */
function placeFinder(document: vscode.TextDocument, { texts }: FileReview): (range: LineRange) => LineRange {
  const [working, reviewed] = [document.getText(), texts?.result ?? ''].map((text) => splitLines(withoutBom(text)));
  const alignment = new Alignment(diff(working, reviewed));
  return (range) => {
    const found = alignment.back(range);
    if (!alignment.cuts(range) && sameLines(within(working, found), within(reviewed, range))) return found;
    throw new Refusal(
      vscode.l10n.t('These lines of {0} have changed since the merge, so nothing was written.', fileName(document.uri)),
    );
  };
}
