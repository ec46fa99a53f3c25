// The two lists on the page of a whole merge: its files, and the resolutions that deserve a second look.
import * as vscode from 'vscode';
import { describeFinding } from '../../../review/wording';
import { countConflicts } from '../../platform/counts';
import { fileName, shorten } from '../../platform/messages';
import { describeKind, describeReused } from '../../workspace/conflictKinds';
import { awaitsRegeneration, type ConflictedFile, hasMarkers } from '../../workspace/files';
import { isFinished } from '../../workspace/finisher';
import type { MergeReview } from '../../workspace/mergeReview';
import type { Doubt, LastReview, SecondLook } from '../../workspace/secondLook';
import { describeSource } from '../review/wording';
import type { Action, Entry, EntryList } from './messages';

const MOST_FILES = 200;
const MOST_DOUBTS = 6;
const LONGEST_CODE = 200;

export function describeFile(file: ConflictedFile): string {
  if (hasMarkers(file)) return countConflicts(file.left);
  if (isFinished(file)) return vscode.l10n.t('ready to mark');
  if (awaitsRegeneration(file)) return vscode.l10n.t('generated, so its own tool can write it again');
  return file.reused ? describeReused() : describeKind(file.kind);
}

const opening = (uri: vscode.Uri): Action => ({ open: uri.toString(), label: vscode.workspace.asRelativePath(uri) });

function fileEntry(file: ConflictedFile): Entry {
  const args = { uri: file.uri.toString() };
  const canMark = isFinished(file) && file.repository;
  return {
    tone: isFinished(file) ? 'done' : 'open',
    open: hasMarkers(file) ? { command: 'lock', args, label: opening(file.uri).label } : opening(file.uri),
    text: describeFile(file),
    action: canMark ? { command: 'markResolved', args, label: vscode.l10n.t('mark') } : undefined,
  };
}

/** The files that are unresolved, and after them those of the review that have been marked. */
export function fileList(unresolved: ConflictedFile[], review?: MergeReview): EntryList | undefined {
  const listed = new Set(unresolved.map(({ uri }) => uri.toString()));
  const marked = (review?.files ?? []).filter(
    ({ uri, conflicted, source }) => conflicted && source !== 'staged' && !listed.has(uri.toString()),
  );
  const entries = [
    ...unresolved.slice(0, MOST_FILES).map(fileEntry),
    ...marked.map(({ uri }): Entry => ({ tone: 'done', open: opening(uri), text: vscode.l10n.t('marked resolved') })),
  ].slice(0, MOST_FILES);
  const rest = unresolved.length + marked.length - entries.length;
  const remark = rest > 0 ? vscode.l10n.t('and {0} more', rest) : undefined;
  return entries.length > 0 ? { title: vscode.l10n.t('Files'), actions: [], entries, remark } : undefined;
}

function doubtEntry({ id, file, finding }: Doubt, current: boolean): Entry {
  const { kind, startLine, lines, merged, conflict } = finding;
  const label = file.texts ? `${fileName(file.uri)}:${startLine + 1}` : fileName(file.uri);
  const canPutBack = (merged ?? conflict) && (file.source === 'working' || file.source === 'commit');
  const undo = conflict ? vscode.l10n.t('resolve again') : kind === 'lost' ? vscode.l10n.t('put back') : undefined;
  const quoted = lines.find((line) => /[\p{L}\p{N}]/u.test(line)) ?? lines.at(0) ?? '';
  return {
    tone: kind === 'novel' || kind === 'outside' ? 'doubt' : 'loss',
    open: { command: 'secondLook', args: { id }, label },
    text: [describeFinding(finding), describeSource(file)].filter(Boolean).join(', '),
    code: shorten(quoted.trim(), LONGEST_CODE),
    current,
    action: canPutBack && undo ? { command: 'secondLook', args: { id, putBack: true }, label: undo } : undefined,
  };
}

export function doubtList(secondLook: SecondLook, { repository, ofRebase, review, failure }: LastReview): EntryList {
  const title = ofRebase ? vscode.l10n.t('Review of the whole rebase') : vscode.l10n.t('Worth a second look');
  if (!review) return { title, actions: [], entries: [], remark: failure ?? vscode.l10n.t('Reviewing…') };
  const doubts = secondLook.doubts();
  const shown = doubts.filter((doubt, at) => at < MOST_DOUBTS || secondLook.isLastOpened(doubt));
  const entries = shown.map((doubt) => doubtEntry(doubt, secondLook.isLastOpened(doubt)));
  if (doubts.length === 0)
    return { title, actions: [], entries, remark: vscode.l10n.t('Nothing of substance is lost.') };
  const actions = [
    { command: 'secondLook', key: 'Shift+Alt+M', label: vscode.l10n.t('look at the next') },
    {
      command: ofRebase ? 'reviewRebase' : 'reviewMerge',
      args: { repository: repository.root },
      label: vscode.l10n.t('whole review'),
    },
  ];
  const count = vscode.l10n.t('{0} of {1}', shown.length, doubts.length);
  return { title: shown.length < doubts.length ? `${title}: ${count}` : title, actions, entries };
}
