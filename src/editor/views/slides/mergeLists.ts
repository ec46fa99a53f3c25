// The two lists on the page of a whole merge: its files, and the resolutions that deserve a second look.
import * as vscode from 'vscode';
import { describeFinding } from '../../../review/wording';
import { countConflicts, listFiles } from '../../platform/counts';
import { fileName, shorten } from '../../platform/messages';
import { runningStep } from '../../platform/news';
import { describeFile } from '../../workspace/conflictKinds';
import { awaitsRegeneration, type ConflictedFile, hasMarkers } from '../../workspace/files';
import { isFinished } from '../../workspace/finisher';
import type { MergeReview } from '../../workspace/mergeReview';
import type { Doubt, LastReview, SecondLook } from '../../workspace/secondLook';
import { describeCompared } from '../review/reviewView';
import type { Action, Entry, EntryList } from './messages';

const MOST_FILES = 200;
const MOST_DOUBTS = 6;
const LONGEST_CODE = 200;

export function describeState(file: ConflictedFile): string {
  if (hasMarkers(file)) return countConflicts(file.left);
  if (isFinished(file)) return vscode.l10n.t('ready to mark');
  if (awaitsRegeneration(file)) return vscode.l10n.t('generated, so its own tool can write it again');
  return describeFile(file);
}

const opening = (uri: vscode.Uri): Action => ({ open: uri.toString(), label: vscode.workspace.asRelativePath(uri) });

function fileEntry(file: ConflictedFile): Entry {
  const args = { uri: file.uri.toString() };
  const canMark = isFinished(file) && file.repository && !runningStep();
  return {
    tone: isFinished(file) ? 'done' : 'open',
    open: hasMarkers(file) ? { command: 'lock', args, label: opening(file.uri).label } : opening(file.uri),
    text: describeState(file),
    action: canMark ? { command: 'markResolved', args, label: vscode.l10n.t('mark') } : undefined,
  };
}

/** First the files that need work, then those that are ready, then those of the review that have been marked. */
export function fileList(unresolved: ConflictedFile[], review?: MergeReview): EntryList | undefined {
  const listed = new Set(unresolved.map(({ uri }) => uri.toString()));
  const marked = (review?.files ?? [])
    .filter(({ uri, conflicted, source }) => conflicted && source !== 'staged' && !listed.has(uri.toString()))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const entries = [
    ...unresolved
      .toSorted((a, b) => Number(isFinished(a)) - Number(isFinished(b)))
      .slice(0, MOST_FILES)
      .map(fileEntry),
    ...marked.map(({ uri }): Entry => ({ tone: 'done', open: opening(uri), text: vscode.l10n.t('marked resolved') })),
  ].slice(0, MOST_FILES);
  const rest = unresolved.length + marked.length - entries.length;
  const remark = rest > 0 ? vscode.l10n.t('and {0} more', rest) : undefined;
  return entries.length > 0 ? { title: vscode.l10n.t('Files'), actions: [], entries, remark } : undefined;
}

function doubtEntry({ id, file, finding }: Doubt, current: boolean): Entry {
  const { kind, startLine, lines, merged, conflict, about } = finding;
  const label = file.texts && !about ? `${fileName(file.uri)}:${startLine + 1}` : fileName(file.uri);
  const canPutBack = (merged ?? conflict) && !runningStep() && (file.source === 'working' || file.source === 'commit');
  const undo = conflict ? vscode.l10n.t('resolve again') : kind === 'lost' ? vscode.l10n.t('put back') : undefined;
  const quoted = lines.find((line) => /[\p{L}\p{N}]/u.test(line)) ?? lines.at(0) ?? '';
  return {
    tone: kind === 'novel' || kind === 'outside' ? 'doubt' : 'loss',
    open: { command: 'secondLook', args: { id }, label },
    text: [describeFinding(finding), about, file.source === 'staged' && vscode.l10n.t('as staged')]
      .filter(Boolean)
      .join(', '),
    code: shorten(quoted.trim(), LONGEST_CODE),
    current,
    action: canPutBack && undo ? { command: 'secondLook', args: { id, putBack: true }, label: undo } : undefined,
  };
}

export function doubtList(secondLook: SecondLook, { repository, ofRebase, review, failure }: LastReview): EntryList {
  const title = ofRebase ? vscode.l10n.t('Review of the whole rebase') : vscode.l10n.t('Worth a second look');
  const whole = {
    command: ofRebase ? 'reviewRebase' : 'reviewMerge',
    args: { repository: repository.root },
    label: vscode.l10n.t('whole review'),
  };
  if (!review)
    return { title, actions: failure ? [whole] : [], entries: [], remark: failure ?? vscode.l10n.t('Reviewing…') };
  const doubts = secondLook.doubts();
  const shown = doubts.filter((doubt, at) => at < MOST_DOUBTS || secondLook.isLastOpened(doubt));
  const unchecked = review.files.filter((file) => file.unchecked);
  const remarks = [
    unchecked.length > 0 && vscode.l10n.t('Not reviewed: {0}.', listFiles(unchecked.map(({ uri }) => uri))),
    unchecked.length + doubts.length === 0 && vscode.l10n.t('Nothing of substance is lost.'),
    review.compared && describeCompared(review.compared),
  ];
  const next = { command: 'secondLook', key: 'Shift+Alt+M', label: vscode.l10n.t('look at the next') };
  return {
    title: shown.length < doubts.length ? vscode.l10n.t('{0}: {1} of {2}', title, shown.length, doubts.length) : title,
    actions: doubts.length > 0 ? [next, whole] : [],
    entries: shown.map((doubt) => doubtEntry(doubt, secondLook.isLastOpened(doubt))),
    remark: remarks.filter(Boolean).join(' '),
  };
}
