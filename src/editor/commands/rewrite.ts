import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import { sameLines } from '../../markers/lines';
import { minimized, restyled } from '../../markers/rewrite';
import type { ConflictAnalysis } from '../../merge/analysis';
import { asMarkers } from '../../slides/shown';
import { Refusal } from '../platform/messages';
import type { Parts } from '../parts';
import { requireWritable } from '../platform/readOnly';
import { endingAfter, linesOf, rangeOfLines } from '../platform/text';
import { writeOrRefuse } from '../platform/writer';
import { activeEditor, oneOf, type Args } from './arguments';
import type { Decide } from './bulk';
import { noBase } from './contents';
import { lockFrom } from './navigate';
import { changeAll, changeOne } from './resolve';

const STYLES = ['merge', 'diff3', 'mergediff'] as const;

/** A base that the markers lacked gets a label, which also says if it is not exact. */
function withBaseLabel({ conflict, exactBase }: ConflictAnalysis): Conflict {
  const base = conflict.labels.base ?? (exactBase ? 'base' : 'base (approximate)');
  return { ...conflict, labels: { ...conflict.labels, base } };
}

async function restyler(
  parts: Parts,
  args: Args,
  document: vscode.TextDocument,
  conflicts: Conflict[],
): Promise<Decide> {
  const descriptions = {
    merge: vscode.l10n.t('two-way: ours and theirs'),
    diff3: vscode.l10n.t('ours, base and theirs'),
    mergediff: vscode.l10n.t('one side whole, the other as a diff from the base'),
  };
  const items = STYLES.map((label) => ({ label, description: descriptions[label] }));
  const placeHolder = vscode.l10n.t('Which style of markers?');
  const style = oneOf(args, 'style', STYLES) ?? (await parts.queue.pick(items, { placeHolder })).label;
  if (conflicts.some(({ base, ambiguous }) => ambiguous || (!base && style !== 'merge')))
    await parts.versionCache.wait(document);
  return (analysis) => {
    const lines = restyled(withBaseLabel(analysis), style);
    if (lines) return asMarkers(style, lines);
    return analysis.conflict.sides.length > 2 ? vscode.l10n.t('That style holds only two sides.') : noBase();
  };
}

export function rewrite(parts: Parts, args: Args): Promise<void> {
  return changeOne(parts, args, (document, conflict) => restyler(parts, args, document, [conflict]));
}

export function rewriteAll(parts: Parts, args: Args): Promise<void> {
  return changeAll(parts, args, (document, conflicts) => restyler(parts, args, document, conflicts));
}

export function minimize(parts: Parts, args: Args): Promise<void> {
  return changeOne(parts, args, (_, parsed) =>
    Promise.resolve(({ conflict }) => {
      // A base from the repository stays out of markers that had none.
      const lines = minimized(parsed.base ? conflict : { ...conflict, base: null, bases: [] });
      const shared = lines && !sameLines(lines, conflict.found);
      return shared ? asMarkers('minimized', lines) : vscode.l10n.t('The sides share no lines at their start or end.');
    }),
  );
}

/** Writes the conflict that was resolved at the cursor anew from the repository's versions, and locks it. */
export async function bringBack(parts: Parts): Promise<void> {
  const editor = activeEditor();
  const { document } = editor;
  await parts.controller.restore();
  await requireWritable(document);
  const { history, operation, markerSize } = await parts.versionCache.wait(document);
  if (!history) throw new Refusal(vscode.l10n.t('No repository has the versions that were merged into this file.'));
  const found = history.conflictAt(editor.selection.active.line, linesOf(document), operation?.names, markerSize);
  if (!found) throw new Refusal(vscode.l10n.t('The merge had no conflict here that has since been resolved.'));
  const range = rangeOfLines(document, found.range);
  const lead = range.start.character > 0 ? '\n' : '';
  const tail = endingAfter(document, range) === 'nothing' ? '' : '\n';
  await writeOrRefuse(document, [{ range, text: lead + found.lines.join('\n') + tail }]);
  await lockFrom(parts, editor, found.range.start);
}
